# Ghaffar, Yousaf, Sultan and Qamar (2014), Problem 3: a shock in air meets a slab of helium.
# The paper gives no positions. Its helium is out of balance at a pressure of 1, and its u is the four-velocity.
model: relativistic-mixture
constants: { u: -0.155947 }
parameters: { gamma: [1.4, 1.67], cv: [0.72, 2.42] }
grid:
  x: { from: 0, to: 1, cells: 1600 }
initial:
  density1: "abs(x - 0.5) < 0.1 ? 0 : x < 0.7 ? 1 : 1.2977"
  density2: "abs(x - 0.5) < 0.1 ? 0.138 : 0"
  pressure: "x < 0.7 ? 2 : 2.88387"
  ux: "x < 0.7 ? 0 : u / sqrt(1 + u^2)"
boundaries: { x: outflow }
time: { end: 0.7 }
