# A sound wave in a massive relativistic gas, from a model file.
model: models/marle.model.yaml
grid:
  x: { from: 0, to: 1, cells: 256 }
initial: { alpha: 0.2 sin(2 pi x), temperature: 1 + 0.1 cos(2 pi x), ux: 0.15 sin(2 pi x) }
time: { end: 0.4 }
