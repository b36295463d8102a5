# Yuan and Tang, Example 3.5. Set constants.cells and options.alpha for the entries of Tables 5 to 7.
# The factor `mean` turns the sine into its average over a cell, and the step shrinks as dx^(5/4).
model: relativistic-euler
options: { flux: grp, update: adaptive }
constants:
  cells: 20
  dx: 2 / sqrt(3) / cells
  dy: 2 / cells
  mean: (sin(pi / cells) / (pi / cells))^2
grid:
  x: { from: 0, to: 2 / sqrt(3), cells: cells }
  y: { from: 0, to: 2, cells: cells }
initial: { density: 1 + 0.2 mean sin(pi (sqrt(3) x + y)), ux: 0.2, uy: 0.2 }
exact: { density: 1 + 0.2 mean sin(pi (sqrt(3) (x - 0.2 t) + y - 0.2 t)) }
time: { end: 2, cfl: 0.5 (1 / dx + 1 / dy) / (1 / dx^1.25 + 1 / dy^1.25) }
