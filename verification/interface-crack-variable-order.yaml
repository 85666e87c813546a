title: Crack between two half-planes, one ten times as stiff, with its intensities as unknowns
space: plane-strain
accuracy: 0.001
materials: { soft: { young: 1, poisson: 0.3 }, stiff: { young: 10, poisson: 0.3 } }
bodies:
  upper: { material: soft, rectangle: { min: [-1000, 0], max: [1000, 1000] } }
  lower: { material: stiff, rectangle: { min: [-1000, -1000], max: [1000, 0] } }
cracks: { slit: { line: { from: [-1, 0], to: [1, 0] } } }
conditions: [ { crack: slit, pressure: 1 / sqrt(pi) } ]
method: { basis: variable-order }
