# Schäfer and Turek's cylinder in a channel. Its drag coefficient, 2 drag / (mean^2 0.1), is 5.58 at reynolds = 20.
# At 100 it sheds vortices: take n = 30, mean = 0.05 and time.end = 300.
model: hermite-lattice
options: { collision: cumulant }
constants: { reynolds: 20, n: 20, mean: 0.02 } # cells across the cylinder, and the mean speed
parameters: { tau: 0.5 + 3 mean n / reynolds }
grid:
  x: { from: 0, to: 2.2, cells: 22 n }
  y: { from: 0, cells: round(4.1 n) }
initial:
  obstacle: hypot(x - 0.2, y - 0.2) < 0.05
  ux: 6 mean y (0.41 - y) / 0.41^2
boundaries:
  x: { low: inflow, high: outflow }
  y: wall
time: { end: 400 }
output:
  probes: { front: { x: 0.15, y: 0.2 }, back: { x: 0.25, y: 0.2 }, wake: { x: 0.5, y: 0.2 } }
