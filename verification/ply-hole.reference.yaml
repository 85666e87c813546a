source: Closed form (Lekhnitskii), stress concentration 7.45898
tolerance: 1.0e-5
probes:
  top: { stress: { xx: 1 + sqrt(2 * (sqrt(15.5) - 0.3) + 15.5 / 0.45) } }
  side: { stress: { yy: -1 / sqrt(15.5) } }
