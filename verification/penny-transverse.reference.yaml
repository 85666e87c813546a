source: Closed form (Elliott), the K of an isotropic solid
tolerance: 0.003
fronts:
  penny: { KI: 2 / sqrt(pi), KII: 0, KIII: 0 }
