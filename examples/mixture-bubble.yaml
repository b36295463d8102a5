# Ghaffar, Yousaf, Sultan and Qamar (2014), Problem 5: a shock in air meets a cylinder of helium.
# The paper's text gives neither the geometry nor the times. Its u is the four-velocity.
model: relativistic-mixture
constants: { u: -0.178598 }
parameters: { gamma: [1.4, 1.67], cv: [0.72, 2.42] }
grid:
  x: { from: 0, to: 325, cells: 325 }
  y: { from: -45, to: 45, cells: 90 }
initial:
  density1: "hypot(x - 175, y) < 25 ? 0 : x < 225 ? 1 : 1.36931"
  density2: "hypot(x - 175, y) < 25 ? 0.1358 : 0"
  pressure: "x < 225 ? 1 : 1.55603"
  ux: "x < 225 ? 0 : u / sqrt(1 + u^2)"
boundaries: { x: outflow, y: wall }
time: { end: 270 }
output: { interval: 90 }
