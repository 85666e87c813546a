source: Closed form (Rice and Sih)
tolerance: 1.0e-4
let:
  beta: 0.9 * 0.8 / (1.1 * 2.8)
  epsilon: ln((1 + beta) / (1 - beta)) / (2 * pi)
fronts:
  slit: { KI: 1, KII: sign(x) * 2 * epsilon }
