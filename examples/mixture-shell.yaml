# Ghaffar, Yousaf, Sultan and Qamar (2014), Problem 2: a blast sweeps the second gas into a thin shell.
model: relativistic-mixture
parameters: { gamma: [1.4, 1.67], cv: [1, 1] }
grid:
  x: { from: 0, to: 1, cells: 1600 }
initial:
  density1: "x < 0.5 ? 1 : 0"
  density2: "x < 0.5 ? 0 : 1"
  pressure: "x < 0.5 ? 1000 : 0.01"
boundaries: { x: outflow }
time: { end: 0.35 }
