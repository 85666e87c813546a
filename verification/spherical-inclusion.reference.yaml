source: Closed form (Eshelby), a uniform stress inside
tolerance: 0.002
full: true
let:
  outer: 2 * 1.3 / (3 * 0.4)
  inner: 20 * 1.2 / (3 * 0.6)
  mean: inner / (outer + 1.3 / 2.1 * (inner - outer)) / 3
  deviator: 10 / (1 + 5 / 10.5 * 9) / 3
field:
  stress: { xx: mean - deviator, yy: mean - deviator, zz: mean + 2 * deviator, xy: 0, yz: 0, xz: 0 }
