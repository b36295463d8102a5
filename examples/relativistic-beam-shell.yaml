# Yang, Chen, Tsai and Chang (1997), Example 2: a hot gas drives a thin shell into a cold one.
model: relativistic-euler
options: { flux: beam }
parameters: { gamma: 1.4 }
grid:
  x: { from: 0, to: 1, cells: 100 }
initial:
  density: "x < 0.5 ? 10 : 1"
  pressure: "x < 0.5 ? 40/3 : 2e-6/3"
boundaries: { x: outflow }
time: { end: 0.48 }
