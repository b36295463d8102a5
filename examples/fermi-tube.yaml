# Yang, Muljadi, Li and Zhang (2013), Sec. 5.1. The shock runs to the left.
# Its figures vary grid.x.cells (100, 200, 400), parameters.knudsen (0.1 to 1e-4; 0 is the Euler limit),
# options.transport (tvd), and options.statistics with --set constants.dilution=0.05.
model: semiclassical-bgk
options: { points: 20, statistics: fermi }
constants: { dilution: 1 }
parameters: { knudsen: 1e-4 }
grid:
  x: { from: 0, to: 1, cells: 100 }
initial:
  fugacity: "dilution * (x < 0.5 ? 0.225 : 0.12)"
  temperature: "x < 0.5 ? 4.38 : 8.97"
boundaries: { x: inflow }
time: { end: 0.1 }
