# Chen, Kuang and Tang, Example 6.2: two rarefactions, with a dip in the density between them.
model: relativistic-euler
options: { flux: simplified-bgk }
grid:
  x: { from: 0, to: 1, cells: 200 }
initial:
  ux: "x < 0.5 ? -0.5 : 0.5"
  pressure: 2
boundaries: { x: outflow }
time: { end: 0.5 }
