# A column of water collapses on a turning plane, and leaves an eddy behind.
model: models/shallow-water.model.yaml
parameters: { coriolis: 4 }
grid:
  x: { from: -2, to: 2, cells: 128 }
  y: { from: -2, to: 2, cells: 128 }
initial: { h: "x^2 + y^2 < 0.4^2 ? 2 : 1" }
boundaries: { x: outflow, y: outflow }
time: { end: 1.2 }
