# A quarter of a relativistic explosion in a plane.
model: models/ideal-relativistic.model.yaml
grid:
  x: { from: 0, to: 1, cells: 128 }
  y: { from: 0, to: 1, cells: 128 }
initial: { pressure: "x^2 + y^2 < 0.3^2 ? 10 : 0.01" }
boundaries:
  x: { low: wall, high: outflow }
  y: { low: wall, high: outflow }
time: { end: 0.7 }
