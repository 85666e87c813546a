title: Through crack in a thick plate with fibres along the front, an eighth of it
space: 3d
materials: { composite: { transversely-isotropic: { C11: 5.37, C12: 1.34, C13: 3.35, C33: 251.168, C44: 5, axis: [0, 0, 1] } } }
bodies: { plate: { box: { min: [0, 0, 0], max: [2, 4, 1.5] } } }
cracks: { slit: { polygon: [[-1, 0, -1], [-1, 0, 3], [1, 0, 3], [1, 0, -1]] } }
conditions:
  - { face: [xmin, ymin, zmin], symmetry: true }
  - { face: ymax, pressure: -1 / sqrt(pi) }
