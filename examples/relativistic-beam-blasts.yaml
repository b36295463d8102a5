# Yang, Chen, Tsai and Chang (1997), Example 3: two blasts between walls.
model: relativistic-euler
options: { flux: beam }
parameters: { gamma: 1.4 }
grid:
  x: { from: 0, to: 1, cells: 400 }
initial:
  density: 1
  pressure: "x < 0.1 ? 1000 : x < 0.9 ? 0.01 : 100"
boundaries: { x: wall }
time: { end: 0.85, cfl: 0.9 }
