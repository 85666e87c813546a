title: Square inclusion between planes of symmetry, a quarter of it
space: 3d
materials: { soft: { young: 1, poisson: 0.3 }, stiff: { young: 10, poisson: 0.3 } }
bodies:
  host: { material: soft, box: { min: [0, 0, 0], max: [3, 3, 1] }, holes: { seat: { box: { min: [-1, -1, -1], max: [1, 1, 2] } } } }
  bar: { material: stiff, box: { min: [0, 0, 0], max: [1, 1, 1] } }
conditions:
  - { face: [host.xmin, host.ymin, host.zmin, host.zmax, bar.xmin, bar.ymin, bar.zmin, bar.zmax], symmetry: true }
  - { face: host.ymax, pressure: -1 }
probes: { centre: [0, 0, 0.5], above: [0, 1.5, 0.5], aside: [1.5, 0.5, 0.5] }
