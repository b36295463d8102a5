# Chen, Kuang and Tang, Example 6.7: a wave of density along the diagonal. Try --set options.limiter=none.
model: relativistic-euler
options: { flux: simplified-bgk }
grid:
  x: { from: 0, to: 1, cells: 50 }
  y: { from: 0, to: 1, cells: 50 }
initial: { density: 1 + 0.5 sin(2 pi (x + y)), ux: 0.2, uy: 0.2 }
exact: { density: 1 + 0.5 sin(2 pi (x + y - 0.4 t)) }
time: { end: 0.2 }
