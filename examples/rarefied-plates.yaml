# Couette flow at the rarefaction delta = 1. The shear on each wall is 0.169463 times their difference in speed.
# For the flow of heat, give the walls two temperatures instead; for Poiseuille flow, set parameters.forceY.
# With --set options.stepping=implicit it takes 300 iterations instead of 17,700 steps.
model: rarefied
options: { nodes: half-range, points: 26, scale: 1, pointsY: 12 }
constants: { delta: 1, slide: 0.01 }
parameters: { knudsen: 8 / (5 sqrt(pi) * delta) }
map: stretched
grid:
  x: { cells: 64 }
boundaries:
  x:
    low: { type: wall, uy: -slide / 2 }
    high: { type: wall, uy: slide / 2 }
time: { until: steady }
