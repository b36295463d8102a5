# A blast in a periodic square, on which the benchmark is timed.
model: relativistic-euler
parameters: { gamma: 4/3 }
grid:
  x: { from: -0.5, to: 0.5, cells: 256 }
  y: { from: -0.5, to: 0.5, cells: 256 }
initial:
  pressure: "hypot(x, y) < 0.1 ? 10 : 0.1"
time: { end: 0.4 }
