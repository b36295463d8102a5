# Kunik, Qamar and Warnecke (2003), Problem 5: two blast waves collide between walls.
# The paper takes 100 steps, which is --set time.dt=0.0075.
model: ultrarelativistic
grid:
  x: { from: 0, to: 1, cells: 1000 }
initial:
  density: 1
  pressure: "x < 0.1 ? 100 : x < 0.9 ? 0.06 : 10"
boundaries: { x: wall }
time: { end: 0.75 }
