# Yang, Chen, Tsai and Chang (1997), Example 4: a shock runs into ripples.
model: relativistic-euler
options: { flux: beam }
parameters: { gamma: 1.4 }
grid:
  x: { from: 0, to: 1, cells: 200 }
initial:
  density: "x < 0.5 ? 1 : 0.125 - 0.0875 sin(50 (x - 0.5))"
  pressure: "x < 0.5 ? 1 : 0.1"
boundaries: { x: outflow }
time: { end: 0.48 }
