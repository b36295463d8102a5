# Shallow water on a plane that turns at the rate coriolis / 2.
name: shallow-water
kind: conservation-law
parameters: { g: 1, coriolis: 0 }
state: { h: 1, ux: 0, uy: 0 }
conserved: { h: h, qx: h * ux, qy: h * uy }
flux:
  x: [qx, qx * ux + g * h^2 / 2, qy * ux]
  y: [qy, qx * uy, qy * uy + g * h^2 / 2]
source: [0, coriolis * qy, -coriolis * qx]
admissible: [h > 0]
outputs:
  froude: sqrt((ux^2 + uy^2) / (g * h))
