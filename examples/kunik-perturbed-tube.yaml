# Kunik, Qamar and Warnecke (2003), Problem 3: a shock runs into a wave of density.
model: ultrarelativistic
grid:
  x: { from: 0, to: 1, cells: 400 }
initial:
  density: "x < 0.5 ? 1 : 0.125 - 0.0875 sin(50 (x - 0.5))"
  pressure: "x < 0.5 ? 1 : 0.1"
boundaries: { x: absorbing }
time: { end: 0.5, dt: 0.005 }
