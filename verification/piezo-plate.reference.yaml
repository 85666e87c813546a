source: Published values of a time-domain Galerkin method at rest, in magnitude
tolerance: 0.02
fronts:
  slit: { KI: 1.05, KII: 0, KIV: sign(x) * 1.03 * 13 / 23.3 }
