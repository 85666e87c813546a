# yaml-language-server: $schema=bem.schema.json
# Bodies are bonded where they touch. On their interface K is complex, and has both modes under a straight pull.
title: Edge crack between epoxy and aluminium
units: mm-MPa
space: plane-strain
materials:
  epoxy: { young: 3.4 GPa, poisson: 0.35 }
  aluminium: { young: 70 GPa, poisson: 0.33 }
bodies:
  resin: { material: epoxy, rectangle: { min: [0, 0], max: [20, 30] } }
  metal: { material: aluminium, rectangle: { min: [0, -30], max: [20, 0] } }
cracks:
  debond: { line: { from: [0, 0], to: [4, 0] } }
conditions:
  - { face: [resin.ymax, metal.ymin], pressure: -5 }
