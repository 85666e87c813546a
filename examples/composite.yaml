# yaml-language-server: $schema=bem.schema.json
# Fibres that run askew make a straight pull shear the crack as well.
title: Edge crack in a ply of graphite-epoxy
units: mm-MPa
space: plane-stress
parameters: { fibres: 30 }
materials:
  ply: { orthotropic: { E1: 144.8 GPa, E2: 11.7 GPa, G12: 9.66 GPa, nu12: 0.21 }, angle: fibres }
bodies:
  strip: { rectangle: { min: [0, -40], max: [20, 40] } }
cracks:
  flaw: { line: { from: [0, 0], to: [6, 0] } }
conditions:
  - { face: [ymin, ymax], pressure: -100 }
