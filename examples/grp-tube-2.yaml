# Yuan and Tang, Example 3.2, RP2: a blast wave with a thin shell.
model: relativistic-euler
options: { flux: grp }
grid:
  x: { from: 0, to: 1, cells: 400 }
initial:
  pressure: "x < 0.5 ? 1000 : 0.01"
boundaries: { x: outflow }
time: { end: 0.4 }
