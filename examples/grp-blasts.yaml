# Yuan and Tang, Example 3.4: two blast waves collide at x = 0.5104 and t = 0.4203.
model: relativistic-euler
options: { flux: grp }
parameters: { gamma: 1.4 }
grid:
  x: { from: 0, to: 1, cells: 4000 }
initial:
  pressure: "x < 0.1 ? 1000 : x < 0.9 ? 0.01 : 100"
boundaries: { x: outflow }
time: { end: 0.43 }
