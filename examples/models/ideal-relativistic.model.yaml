# The ideal relativistic gas in a plane, which the built-in model relativistic-euler also solves.
name: ideal-relativistic
kind: conservation-law
parameters: { gamma: 5/3 }
state: { density: 1, pressure: 1, ux: 0, uy: 0 }
let:
  lorentz: 1 / sqrt(1 - ux^2 - uy^2)
  inertia: (density + gamma / (gamma - 1) * pressure) * lorentz^2
conserved: { mass: density * lorentz, momentumX: inertia * ux, momentumY: inertia * uy, energy: inertia - pressure }
flux:
  x: [mass * ux, momentumX * ux + pressure, momentumY * ux, momentumX]
  y: [mass * uy, momentumX * uy, momentumY * uy + pressure, momentumY]
admissible: [density > 0, pressure > 0, ux^2 + uy^2 < 1]
