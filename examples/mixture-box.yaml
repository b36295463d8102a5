# Ghaffar, Yousaf, Sultan and Qamar (2014), Problem 6: a square of helium explodes in a box of air.
model: relativistic-mixture
parameters: { gamma: [1.4, 1.67], cv: [0.72, 2.42] }
grid:
  x: { from: -0.5, to: 0.5, cells: 200 }
  y: { from: -0.5, to: 0.5, cells: 200 }
initial:
  density1: "max(abs(x), abs(y)) < 0.1 ? 0 : 1"
  density2: "max(abs(x), abs(y)) < 0.1 ? 1 : 0"
  pressure: "max(abs(x), abs(y)) < 0.1 ? 1000 : 10"
boundaries: { x: wall, y: wall }
time: { end: 0.8 }
output: { interval: 0.2 }
