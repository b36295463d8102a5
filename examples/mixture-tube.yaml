# Ghaffar, Yousaf, Sultan and Qamar (2014), Problem 1: a hot gas drives a shock into a cold one. Try --set options.order=1.
model: relativistic-mixture
parameters: { gamma: [1.4, 1.67], cv: [1, 1] }
grid:
  x: { from: 0, to: 1, cells: 400 }
initial:
  density1: "x < 0.5 ? 10 : 0"
  density2: "x < 0.5 ? 0 : 1"
  pressure: "x < 0.5 ? 13.33 : 0.66e-6"
boundaries: { x: outflow }
time: { end: 0.4 }
