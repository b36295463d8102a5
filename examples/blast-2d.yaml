# A hot disc of a planar gas expands in a box of mirrors.
model: juttner
options: { order: 4, dimensions: 2 }
parameters: { tau: 0.004 }
grid:
  x: { from: -1, to: 1, cells: 128 }
  y: { from: -1, to: 1, cells: 128 }
initial:
  density: 1
  temperature: 0.6 + 0.4 (1 - tanh((hypot(x + 0.3, y + 0.2) - 0.25) / 0.03))
boundaries: { x: wall, y: wall }
time: { end: 1 }
output: { interval: 0.1 }
