# Ghaffar, Yousaf, Sultan and Qamar (2014), Problem 4: a cylinder of hot gas explodes into a cold one.
model: relativistic-mixture
parameters: { gamma: [1.67, 1.4], cv: [1, 1] }
grid:
  x: { from: 0, to: 1, cells: 400 }
  y: { from: 0, to: 1, cells: 400 }
initial:
  density1: "hypot(x - 0.5, y - 0.5) < 0.2 ? 10 : 0"
  density2: "hypot(x - 0.5, y - 0.5) < 0.2 ? 0 : 1"
  pressure: "hypot(x - 0.5, y - 0.5) < 0.2 ? 13.33 : 0.066e-6"
boundaries: { x: outflow, y: outflow }
time: { end: 0.15 }
