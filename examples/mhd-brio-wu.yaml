# Qamar and Warnecke (2005), Test 1, with a compound wave. Its top Lorentz factor of 1.46 needs gamma = 2, not the text's 5/3.
# For its kinetic scheme, add --set options.flux=kinetic --set parameters.chi=0.5.
model: relativistic-mhd
parameters: { gamma: 2, bx: 0.5 }
grid:
  x: { from: 0, to: 1, cells: 1600 }
initial:
  density: "x < 0.5 ? 1 : 0.125"
  pressure: "x < 0.5 ? 1 : 0.1"
  by: "x < 0.5 ? 1 : -1"
boundaries: { x: outflow }
time: { end: 0.4 }
