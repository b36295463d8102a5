# Yuan and Tang, Example 3.2, RP3: two shocks.
model: relativistic-euler
options: { flux: grp }
parameters: { gamma: 4/3 }
grid:
  x: { from: 0, to: 1, cells: 400 }
initial:
  ux: "x < 0.5 ? 0.9 : 0"
  pressure: "x < 0.5 ? 1 : 10"
boundaries: { x: outflow }
time: { end: 0.4 }
