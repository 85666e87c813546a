source: Finite elements, settled to 0.1%
tolerance: 0.005
fronts:
  slit: { KI: 9.854, KII: 5.069 }
