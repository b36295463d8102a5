# Chen, Kuang and Tang, Example 6.4: a rarefaction, a contact and a shock. The two states are our choice.
model: relativistic-euler
options: { flux: bgk }
grid:
  x: { from: 0, to: 1, cells: 400 }
initial:
  density: "x < 0.5 ? 5 : 1"
  pressure: "x < 0.5 ? 10 : 0.5"
boundaries: { x: outflow }
time: { end: 0.5 }
