# Yuan and Tang, Example 3.2, RP1: a hot gas drives a shell into a cold one.
model: relativistic-euler
options: { flux: grp }
grid:
  x: { from: 0, to: 1, cells: 400 }
initial:
  density: "x < 0.5 ? 10 : 1"
  pressure: "x < 0.5 ? 40/3 : 1e-6"
boundaries: { x: outflow }
time: { end: 0.4 }
