# Yuan and Tang, Example 2.1: a moving shear keeps ux and the pressure. With update: conservative it does not.
# Nothing depends on y, so the paper's 40 rows are left out.
model: relativistic-euler
options: { flux: grp, update: adaptive, reconstruction: primitive }
grid:
  x: { from: 0, to: 1, cells: 400 }
initial: { density: 0.5, pressure: 5, ux: -0.5, uy: "x < 0.5 ? -0.5 : 0.5" }
boundaries: { x: outflow }
time: { end: 0.4, cfl: 0.5 }
