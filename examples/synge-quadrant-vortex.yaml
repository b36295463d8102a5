# Chen, Kuang and Tang, Example 6.10: four vortex sheets wind up around a thin core.
model: relativistic-euler
options: { flux: simplified-bgk }
grid:
  x: { from: 0, to: 1, cells: 400 }
  y: { from: 0, to: 1, cells: 400 }
initial:
  density: "y > 0.5 ? (x > 0.5 ? 0.5 : 1) : (x > 0.5 ? 1.5 : 3)"
  ux: "y > 0.5 ? (x > 0.5 ? 0.5 : 0.5) : (x > 0.5 ? -0.5 : -0.5)"
  uy: "y > 0.5 ? (x > 0.5 ? -0.5 : 0.5) : (x > 0.5 ? -0.5 : 0.5)"
  pressure: "y > 0.5 ? (x > 0.5 ? 5 : 5) : (x > 0.5 ? 5 : 5)"
boundaries: { x: outflow, y: outflow }
time: { end: 0.4 }
