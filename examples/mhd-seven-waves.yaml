# Qamar and Warnecke (2005), Test 5, in which all seven waves appear.
# For its kinetic scheme, add --set options.flux=kinetic --set parameters.chi=0.5.
model: relativistic-mhd
parameters: { gamma: 5/3, bx: 2 }
grid:
  x: { from: 0, to: 1, cells: 1600 }
initial:
  density: "x < 0.5 ? 1.08 : 1"
  pressure: "x < 0.5 ? 0.95 : 1"
  ux: "x < 0.5 ? 0.4 : -0.45"
  uy: "x < 0.5 ? 0.3 : -0.2"
  uz: 0.2
  by: "x < 0.5 ? 0.3 : -0.7"
  bz: "x < 0.5 ? 0.3 : 0.5"
boundaries: { x: outflow }
time: { end: 0.55 }
