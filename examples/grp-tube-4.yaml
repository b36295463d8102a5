# Yuan and Tang, Example 3.2, RP4: two fans.
model: relativistic-euler
options: { flux: grp }
grid:
  x: { from: 0, to: 1, cells: 400 }
initial:
  ux: "x < 0.5 ? -0.7 : 0.7"
  pressure: 20
boundaries: { x: outflow }
time: { end: 0.4 }
