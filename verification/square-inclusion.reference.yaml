source: The same in plane strain, by Bem to 1e-5
tolerance: 0.02
full: true
probes:
  centre: { stress: { xx: 0.32271, yy: 0.99332 } }
  above: { stress: { yy: 1.09244 } }
  aside: { stress: { yy: 0.68578 } }
