# Yuan and Tang, Example 3.3: a shock runs into ripples of density.
model: relativistic-euler
options: { flux: grp }
grid:
  x: { from: 0, to: 1, cells: 400 }
initial:
  density: "x < 0.5 ? 5 : 2 + 0.3 sin(50 x)"
  pressure: "x < 0.5 ? 50 : 5"
boundaries: { x: outflow }
time: { end: 0.35 }
