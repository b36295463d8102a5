# Chen, Kuang and Tang, Example 6.12: a light, hot jet enters through a nozzle in a wall.
model: relativistic-euler
options: { flux: simplified-bgk, limiter: minmod }
parameters: { alpha1: 1 }
grid:
  x: { from: 0, to: 12, cells: 600 }
  y: { from: -3.5, to: 3.5, cells: 350 }
initial: { density: 1, pressure: 0.1 }
boundaries:
  x:
    low: { type: inflow, density: 0.01, ux: 0.99, uy: 0, reflects: abs(y) - 0.5 }
    high: outflow
  y: outflow
time: { end: 10 }
output: { interval: 2 }
