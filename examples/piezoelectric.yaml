# yaml-language-server: $schema=bem.schema.json
# The electric constants take no units: beside m and Pa they are in C/m^2 and F/m, and the potential is in volts.
title: Crack in a block of PZT-5H between two electrodes
units: m-Pa
space: plane-strain
materials:
  pzt-5h:
    transversely-isotropic: { C11: 126 GPa, C12: 79.5 GPa, C13: 84.1 GPa, C33: 117 GPa, C44: 23 GPa }
    piezoelectric: { e15: 17, e31: -6.5, e33: 23.3, k11: 15.04e-9, k33: 13e-9 }
    axis: [0, 1]
bodies:
  block: { rectangle: { min: [-10 mm, -5 mm], max: [10 mm, 5 mm] } }
cracks:
  flaw: { line: { from: [-1 mm, 0], to: [1 mm, 0] }, electric: impermeable }
conditions:
  - { face: ymin, pressure: -10 MPa, potential: 1000 }
  - { face: ymax, pressure: -10 MPa, potential: 0 }
probes: { centre: [0, 0] }
