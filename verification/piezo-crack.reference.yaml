source: Closed form (Suo), with Irwin's matrix to five digits
tolerance: 1.0e-4
let:
  Y22: 0.020297
  Y24: 0.016020
  Y44: -0.037439
  D: -0.5
  opening: 2 * (Y22 + Y24 * D) * sqrt(abs(1 - x^2 - y^2))
fronts:
  slit: { KI: sqrt(pi), KII: 0, KIV: sign(x) * D * sqrt(pi) }
probes:
  centre: { jump: [-0.6 * opening, 0.8 * opening, 0], potential: { jump: 2 * (Y24 + Y44 * D) } }
  aside: { jump: [-0.6 * opening, 0.8 * opening, 0], potential: { jump: 1.6 * (Y24 + Y44 * D) } }
