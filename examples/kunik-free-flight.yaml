# Kunik, Qamar and Warnecke (2003), Problem 6: a single step, in which light crosses 36 cells.
# With --set time.dt=0.3 or 0.03, the gas collides 10 or 100 times and nears the Euler flow.
model: ultrarelativistic
options: { order: 1 }
grid:
  x: { from: 0, to: 10, cells: 120 }
initial:
  density: "4 < x < 6 ? 1 : 1.1"
  pressure: "4 < x < 6 ? 1 : 1.1"
boundaries: { x: absorbing }
time: { end: 3, dt: 3 }
