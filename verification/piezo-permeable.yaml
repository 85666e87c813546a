title: Permeable crack across the poling of PZT-5H, both inclined
space: plane-strain
accuracy: 1.0e-6
materials:
  pzt-5h:
    transversely-isotropic: { C11: 126, C12: 79.5, C13: 84.1, C33: 117, C44: 23 }
    piezoelectric: { e15: 17, e31: -6.5, e33: 23.3, k11: 15.04, k33: 13 }
    axis: [-0.6, 0.8]
cracks: { slit: { line: { from: [-0.8, -0.6], to: [0.8, 0.6] }, electric: permeable } }
conditions: [ { remote: { xx: 0.36, yy: 0.64, xy: -0.48, Dx: 0.3, Dy: -0.4 } } ]
probes: { centre: [0, 0], aside: [0.48, 0.36] }
