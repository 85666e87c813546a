source: Finite elements, settled to 0.1%
tolerance: 0.005
fronts:
  slit: { KI: 11.243, KII: -1.288 }
