source: Closed form for two half-spaces (Kassir and Bregman); the phase is in degrees
tolerance: 0.01
full: true
fronts:
  penny: { modulus: 1.14223, phase: 10.298 }
