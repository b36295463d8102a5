# Yuan and Tang, Example 3.6, RP2: four fans, between which two shocks form.
model: relativistic-euler
options: { flux: grp, update: adaptive }
grid:
  x: { from: 0, to: 1, cells: 300 }
  y: { from: 0, to: 1, cells: 300 }
initial:
  density: "y > 0.5 ? (x > 0.5 ? 1 : 0.5771) : (x > 0.5 ? 0.5771 : 1)"
  ux: "y > 0.5 ? (x > 0.5 ? 0 : -0.3529) : (x > 0.5 ? 0 : -0.3529)"
  uy: "y > 0.5 ? (x > 0.5 ? 0 : 0) : (x > 0.5 ? -0.3529 : -0.3529)"
  pressure: "y > 0.5 ? (x > 0.5 ? 1 : 0.4) : (x > 0.5 ? 0.4 : 1)"
boundaries: { x: outflow, y: outflow }
time: { end: 0.4 }
