title: Penny crack between two blocks, one ten times as stiff, with its intensities as unknowns
space: 3d
materials: { soft: { young: 1, poisson: 0.3 }, stiff: { young: 10, poisson: 0.3 } }
bodies:
  upper: { material: soft, box: { min: [-8, -8, 0], max: [8, 8, 8] } }
  lower: { material: stiff, box: { min: [-8, -8, -8], max: [8, 8, 0] } }
cracks: { penny: { circle: { center: [0, 0, 0], normal: [0, 0, 1], radius: 1 } } }
conditions: [ { crack: penny, pressure: 1 } ]
method: { basis: variable-order }
accuracy: 0.02
