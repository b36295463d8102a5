# Yuan and Tang, Example 3.1 as Tables 1 to 3 were made from it. Set constants.cells and options.alpha for their entries.
# The factor `mean` turns the sine into its average over a cell, and the step shrinks as dx^(5/4).
model: relativistic-euler
options: { flux: grp }
constants: { cells: 40, mean: sin(pi / cells) / (pi / cells) }
grid:
  x: { from: 0, to: 1, cells: cells }
initial: { density: 1 + 0.2 mean sin(2 pi x), ux: 0.2 }
exact: { density: 1 + 0.2 mean sin(2 pi (x - 0.2 t)) }
time: { end: 2, cfl: 0.7 / cells^0.25 }
