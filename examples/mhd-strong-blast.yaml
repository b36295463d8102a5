# Qamar and Warnecke (2005), Test 3: a thin shell at a Lorentz factor of 3.4.
# For its kinetic scheme, add --set options.flux=kinetic.
model: relativistic-mhd
parameters: { gamma: 5/3, bx: 10 }
grid:
  x: { from: 0, to: 1, cells: 1600 }
initial:
  density: 1
  pressure: "x < 0.5 ? 1000 : 0.1"
  by: "x < 0.5 ? 7 : 0.7"
  bz: "x < 0.5 ? 7 : 0.7"
boundaries: { x: outflow }
time: { end: 0.4 }
