# Yuan and Tang, Example 3.6, RP1: four vortex sheets wind into a spiral. The paper misprints one pressure as 0.5.
model: relativistic-euler
options: { flux: grp, update: adaptive, reconstruction: primitive }
grid:
  x: { from: 0, to: 1, cells: 300 }
  y: { from: 0, to: 1, cells: 300 }
initial:
  density: "y > 0.5 ? (x > 0.5 ? 0.5 : 1) : (x > 0.5 ? 1.5 : 3)"
  ux: "y > 0.5 ? (x > 0.5 ? 0.5 : 0.5) : (x > 0.5 ? -0.5 : -0.5)"
  uy: "y > 0.5 ? (x > 0.5 ? -0.5 : 0.5) : (x > 0.5 ? -0.5 : 0.5)"
  pressure: 5
boundaries: { x: outflow, y: outflow }
time: { end: 0.4 }
