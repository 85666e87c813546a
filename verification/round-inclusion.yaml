title: Stiff fibre in an infinite matrix
space: plane-strain
accuracy: 1.0e-5
materials: { matrix: { shear: 1, poisson: 0.3 }, fibre: { shear: 10, poisson: 0.2 } }
bodies:
  host: { material: matrix }
  rod: { material: fibre, circle: { center: [0, 0], radius: 1 } }
conditions: [ { remote: { yy: 1 } } ]
probes: { centre: [0, 0], aside: [0.6, -0.5] }
