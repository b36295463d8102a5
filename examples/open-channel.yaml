# A uniform stream enters a channel, and develops Poiseuille's parabola on its way to the open end.
model: hermite-lattice
constants: { width: 32, speed: 0.04, reynolds: 50 }
parameters: { tau: 1/2 + 3 speed width / reynolds }
grid:
  x: { cells: 5 width }
  y: { cells: width }
boundaries:
  x: { low: { type: inflow, ux: speed }, high: outflow }
  y: wall
time: { until: steady, tolerance: 1e-7 }
