title: Hole in an orthotropic sheet, pulled along its fibres
space: plane-stress
accuracy: 1.0e-5
materials: { ply: { orthotropic: { E1: 15.5, E2: 1, G12: 0.45, nu12: 0.3 } } }
bodies: { sheet: { holes: { hole: { circle: { center: [0, 0], radius: 1 } } } } }
conditions: [ { remote: { xx: 1 } } ]
probes: { top: [0, 1], side: [1, 0] }
