# Qamar and Warnecke (2005), Test 2.
# For its kinetic scheme, add --set options.flux=kinetic --set parameters.chi=0.5.
model: relativistic-mhd
parameters: { gamma: 5/3, bx: 5 }
grid:
  x: { from: 0, to: 1, cells: 1600 }
initial:
  density: 1
  pressure: "x < 0.5 ? 30 : 1"
  by: "x < 0.5 ? 6 : 0.7"
  bz: "x < 0.5 ? 6 : 0.7"
boundaries: { x: outflow }
time: { end: 0.4 }
