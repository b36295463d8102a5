# Kunik, Qamar and Warnecke (2003), Problem 2. The four-velocities are 1 and -0.5.
model: ultrarelativistic
grid:
  x: { from: 0, to: 1, cells: 400 }
initial:
  density: 1
  pressure: "x < 0.5 ? 3 : 2"
  ux: "x < 0.5 ? 1 / sqrt(2) : -1 / sqrt(5)"
boundaries: { x: absorbing }
time: { end: 0.5, dt: 0.005 }
