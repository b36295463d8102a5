# A massless classical gas with Anderson and Witting's collisions, in the units of the built-in model juttner.
name: anderson-witting
kind: kinetic
parameters: { tau: 0.01 }
momentum:
  dimensions: 3
  energy: p
  weight: exp(-E)
  nodes: { radial: 6, directions: 12 }
state: { density: 1, temperature: 1, ux: 0, uy: 0 }
let:
  lorentz: 1 / sqrt(1 - ux^2 - uy^2)
  frequency: lorentz * (1 - vx * ux - vy * uy)
equilibrium: density / (8 * pi * temperature^3) * exp(-E * frequency / temperature)
collision: { rate: frequency / tau, conserves: [1, E, px, py] }
outputs:
  pressure: density * temperature
  energy: integral(E * f)
