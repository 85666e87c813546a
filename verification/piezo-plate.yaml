title: Centre crack in a plate of PZT-5H under stress and charge
space: plane-strain
accuracy: 0.001
parameters: { load: 1 / sqrt(2.4 * pi), ratio: 13 / 23.3 }
materials:
  pzt-5h:
    transversely-isotropic: { C11: 126, C12: 79.5, C13: 84.1, C33: 117, C44: 23 }
    piezoelectric: { e15: 17, e31: -6.5, e33: 23.3, k11: 15.04, k33: 13 }
    axis: [0, 1]
bodies: { plate: { rectangle: { min: [-10, -20], max: [10, 20] } } }
cracks: { slit: { line: { from: [-2.4, 0], to: [2.4, 0] } } }
conditions:
  - { face: ymax, pressure: -load, charge: -ratio * load }
  - { face: ymin, pressure: -load, charge: ratio * load }
