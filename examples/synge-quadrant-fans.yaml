# Chen, Kuang and Tang, Example 6.8: four rarefactions, which make two curved shocks.
model: relativistic-euler
options: { flux: simplified-bgk }
grid:
  x: { from: 0, to: 1, cells: 400 }
  y: { from: 0, to: 1, cells: 400 }
initial:
  density: "y > 0.5 ? (x > 0.5 ? 1 : 0.5121) : (x > 0.5 ? 0.5121 : 1)"
  ux: "y > 0.5 ? (x > 0.5 ? 0 : -0.3548) : (x > 0.5 ? 0 : -0.3548)"
  uy: "y > 0.5 ? (x > 0.5 ? 0 : 0) : (x > 0.5 ? -0.3548 : -0.3548)"
  pressure: "y > 0.5 ? (x > 0.5 ? 1 : 0.4) : (x > 0.5 ? 0.4 : 1)"
boundaries: { x: outflow, y: outflow }
time: { end: 0.4 }
