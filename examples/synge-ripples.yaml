# Chen, Kuang and Tang, Example 6.5: a shock runs into ripples of density.
model: relativistic-euler
options: { flux: simplified-bgk }
grid:
  x: { from: 0, to: 1, cells: 400 }
initial:
  density: "x < 0.5 ? 1 : 2 + 0.3 sin(50 x)"
  pressure: "x < 0.5 ? 1 : 0.1"
# The inflow holds the pressure, which an outflow would let drift where ripples touch it.
boundaries: { x: { low: outflow, high: inflow } }
time: { end: 0.5 }
