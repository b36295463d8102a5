# Classical particles in a plane, whose energy is the fourth power of their momentum.
name: quartic
kind: kinetic
parameters: { tau: 0.02 }
momentum:
  dimensions: 2
  energy: p^4 / 4
  weight: exp(-E)
  nodes: { radial: 6, directions: 16 }
state: { alpha: 0, temperature: 1, ux: 0, uy: 0 }
equilibrium: exp(alpha - (E - px * ux - py * uy) / temperature)
collision: { rate: 1 / tau, conserves: [1, px, py, E] }
outputs:
  number: integral(f)
  energy: integral(E * f)
