title: Stiff sphere in an infinite matrix
space: 3d
accuracy: 0.005
materials: { matrix: { shear: 1, poisson: 0.3 }, particle: { shear: 10, poisson: 0.2 } }
bodies:
  host: { material: matrix }
  ball: { material: particle, sphere: { center: [0, 0, 0], radius: 1 } }
conditions: [ { remote: { zz: 1 } } ]
probes: { centre: [0, 0, 0], aside: [0.3, -0.4, 0.2] }
