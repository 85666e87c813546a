title: Tilted penny crack across fibres that are 50 times as stiff as their matrix
space: 3d
accuracy: 0.002
materials: { composite: { transversely-isotropic: { C11: 5.37, C12: 1.34, C13: 3.35, C33: 251.168, C44: 5, axis: [1, 2, 2] } } }
cracks: { penny: { circle: { center: [0, 0, 0], normal: [1, 2, 2], radius: 1 } } }
conditions: [ { crack: penny, pressure: 1 } ]
