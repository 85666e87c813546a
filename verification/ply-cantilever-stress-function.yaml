title: Edge crack in a cantilever of graphite-epoxy, fibres at -60 degrees, by the stress function
space: plane-stress
accuracy: 0.001
parameters: { fibres: -60 }
materials: { ply: { orthotropic: { E1: 144.8, E2: 11.7, G12: 9.66, nu12: 0.21 }, angle: fibres } }
bodies: { plate: { rectangle: { min: [0, -1], max: [1, 1] } } }
cracks: { slit: { line: { from: [0, 0], to: [0.5, 0] } } }
conditions:
  - { face: ymin, displacement: [0, 0] }
  - { face: ymax, traction: [1 / sqrt(pi / 2), 0] }
method: { formulation: stress-function }
