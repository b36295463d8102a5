# Yuan and Tang, Example 3.6, RP3: two shocks and two vortex sheets make a mushroom cloud.
model: relativistic-euler
options: { flux: grp, update: adaptive }
grid:
  x: { from: 0, to: 1, cells: 300 }
  y: { from: 0, to: 1, cells: 300 }
initial:
  density: "y > 0.5 ? (x > 0.5 ? 0.035145216124503 : 0.1) : (x > 0.5 ? 0.1 : 0.5)"
  ux: "y > 0.5 ? (x > 0.5 ? 0 : 0.7) : (x > 0.5 ? 0 : 0)"
  uy: "y > 0.5 ? (x > 0.5 ? 0 : 0) : (x > 0.5 ? 0.7 : 0)"
  pressure: "y > 0.5 ? (x > 0.5 ? 0.162931056509027 : 1) : (x > 0.5 ? 1 : 1)"
boundaries: { x: outflow, y: outflow }
time: { end: 0.4 }
