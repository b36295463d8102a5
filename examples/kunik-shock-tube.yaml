# Kunik, Qamar and Warnecke (2003), Problem 1. A step crosses two cells.
# The paper's schemes are --set options.order=1 and --set options.interpolation=printed.
model: ultrarelativistic
grid:
  x: { from: 0, to: 1, cells: 400 }
initial:
  density: "x < 0.5 ? 5 : 1"
  pressure: "x < 0.5 ? 10 : 0.5"
boundaries: { x: absorbing }
time: { end: 0.5, dt: 0.005 }
