title: Life of a penny crack across the fibres of a composite
space: 3d
materials: { solid: { transversely-isotropic: { C11: 14e3, C12: 7e3, C13: 6e3, C33: 140e3, C44: 5e3, axis: [0, 0, 1] } } }
cracks: { penny: { circle: { center: [0, 0, 0], normal: [0, 0, 1], radius: 1 } } }
conditions: [ { remote: { zz: 1 } } ]
analysis:
  fatigue: { law: { paris: { C: 1.0e-6, m: 2.1 } }, stop: { advance: 2 } }
