# Chen, Kuang and Tang, Example 6.9: two contacts, and two shocks of speed 0.855938.
model: relativistic-euler
options: { flux: simplified-bgk }
parameters: { alpha1: 1 }
grid:
  x: { from: 0, to: 1, cells: 400 }
  y: { from: 0, to: 1, cells: 400 }
initial:
  density: "y > 0.5 ? (x > 0.5 ? 0.025510800277587 : 0.1) : (x > 0.5 ? 0.1 : 0.5)"
  ux: "y > 0.5 ? (x > 0.5 ? 0 : 0.7) : (x > 0.5 ? 0 : 0)"
  uy: "y > 0.5 ? (x > 0.5 ? 0 : 0) : (x > 0.5 ? 0.7 : 0)"
  pressure: "y > 0.5 ? (x > 0.5 ? 0.142814727617575 : 1) : (x > 0.5 ? 1 : 1)"
boundaries: { x: outflow, y: outflow }
time: { end: 0.4 }
