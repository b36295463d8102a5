# Kunik, Qamar and Warnecke (2003), Problem 4: one shock, of speed -sqrt(13/21).
model: ultrarelativistic
constants: { u: -0.6495 } # the four-velocity behind it
grid:
  x: { from: 0, to: 2, cells: 400 }
initial:
  density: "x < 1 ? 1 : 2.725"
  pressure: "x < 1 ? 1 : 4"
  ux: "x < 1 ? 0 : u / sqrt(1 + u^2)"
boundaries: { x: absorbing }
time: { end: 0.635, dt: 0.00635 }
