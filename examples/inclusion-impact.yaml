# yaml-language-server: $schema=bem.schema.json
# The stiff particle shields the tip that faces it. Move it away with --set gap=6, and that K rises.
title: Inclined crack beside a stiff inclusion, under a sudden tension
units: mm-MPa
space: plane-strain
parameters: { gap: 0.5, a: 2.4, radius: 2, reach: a + gap + radius }
materials:
  matrix: { shear: 260 GPa, poisson: 0.08, density: 3220 kg/m^3, damping: 0.01 }
  particle: { shear: 640 GPa, poisson: 0.01, density: 3515 kg/m^3, damping: 0.01 }
bodies:
  plate:
    material: matrix
    rectangle: { min: [-15, -20], max: [15, 20] }
    holes: { seat: { circle: &disc { center: [reach * cosd(30), reach * sind(30)], radius: radius } } }
  inclusion: { material: particle, circle: *disc }
cracks:
  flaw: { line: { from: [-a * cosd(30), -a * sind(30)], to: [a * cosd(30), a * sind(30)] } }
conditions:
  - { face: [ymin, ymax], pressure: -100 }
analysis: { transient: { end: 4 us, steps: 40 } }
