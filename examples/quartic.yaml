# A lid drives a gas with E = p^4/4 round a box.
model: models/quartic.model.yaml
grid:
  x: { from: 0, to: 1, cells: 32 }
  y: { from: 0, to: 1, cells: 32 }
boundaries:
  x: diffuse
  y: { low: diffuse, high: { type: diffuse, ux: 0.1 } }
time: { end: 3 }
