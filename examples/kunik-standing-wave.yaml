# Kunik, Qamar and Warnecke (2003), Problem 7 and Table 1: a wave of density that should stay as it is.
model: ultrarelativistic
grid:
  x: { from: 0, to: 1, cells: 100 }
initial:
  density: 2 + sin(2 pi x)
  pressure: 1
time: { end: 1 }
exact:
  density: 2 + sin(2 pi x)
