source: Closed form (Muskhelishvili), a uniform stress inside
tolerance: 1.0e-5
let:
  mean: 10 * 2.8 / (2 * 10 + 1.2) / 2
  deviator: 10 * 2.8 / (10 * 1.8 + 1) / 2
field:
  stress: { xx: mean - deviator, yy: mean + deviator, xy: 0, zz: 0.2 * 2 * mean }
