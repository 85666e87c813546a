source: Paris's law integrated in closed form with K = 2 sigma sqrt(a / pi); the normalised life is 0.829498
tolerance: 0.002
cycles: 1.0e6 * (1 - 3^(-0.05)) / 0.05 / (2 / sqrt(pi))^2.1
stop: advance
steps: 15
let: { r: sqrt(x^2 + y^2) }
fronts:
  penny: { x: 3 * x / r, y: 3 * y / r, KI: 2 * sqrt(3 / pi) }
