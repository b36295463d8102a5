# Chen, Kuang and Tang, Example 6.6: two blast waves collide between walls.
model: relativistic-euler
options: { flux: simplified-bgk }
grid:
  x: { from: 0, to: 1, cells: 1000 }
initial:
  pressure: "x < 0.1 ? 100 : (x < 0.9 ? 0.01 : 10)"
boundaries: { x: wall }
time: { end: 0.75 }
