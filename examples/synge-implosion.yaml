# Chen, Kuang and Tang, Example 6.11: a hot square in a box. The printed box is a quarter of the symmetric [0, 2] x [0, 2].
model: relativistic-euler
options: { flux: simplified-bgk }
grid:
  x: { from: 0, to: 1, cells: 400 }
  y: { from: 0, to: 1, cells: 400 }
initial:
  pressure: "min(x, y) > 0.5 ? 10 : 0.01"
boundaries: { x: wall, y: wall }
time: { end: 3 }
