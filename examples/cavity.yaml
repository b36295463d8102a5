# The lid-driven cavity, run until it is steady.
model: hermite-lattice
constants: { n: 128, lid: 0.1, reynolds: 400 }
parameters: { tau: 1/2 + 3 lid n / reynolds }
grid:
  x: { to: 1, cells: n }
  y: { to: 1, cells: n }
boundaries:
  x: wall
  y: { low: wall, high: { type: wall, ux: lid } }
time: { until: steady, tolerance: 1e-6 }
