# Fermions in a plane, with BGK collisions.
name: fermi-gas
kind: kinetic
parameters: { tau: 0.1 }
momentum:
  dimensions: 2
  energy: p^2 / 2
  weight: 1 / (exp(E) + 1)
  nodes: { x: 14, y: 14 }
state: { mu: 0, temperature: 1, ux: 0, uy: 0 }
equilibrium: 1 / (exp((((px - ux)^2 + (py - uy)^2) / 2 - mu) / temperature) + 1)
collision: { rate: 1 / tau, conserves: [1, px, py, E] }
outputs: { density: integral(f) }
