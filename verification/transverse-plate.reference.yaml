source: Published finite elements in plane stress; the size of the plate is inferred
tolerance: 0.02
full: true
where: z < 0.75
fronts:
  slit: { KI: 1.184 }
