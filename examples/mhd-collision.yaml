# Qamar and Warnecke (2005), Test 4: two streams collide at a Lorentz factor of 22.
# For its kinetic scheme, add --set options.flux=kinetic.
model: relativistic-mhd
parameters: { gamma: 5/3, bx: 10 }
grid:
  x: { from: 0, to: 1, cells: 1600 }
initial:
  density: 1
  pressure: 0.1
  ux: "x < 0.5 ? 0.999 : -0.999"
  by: "x < 0.5 ? 7 : -7"
  bz: "x < 0.5 ? 7 : -7"
boundaries: { x: outflow }
time: { end: 0.4 }
