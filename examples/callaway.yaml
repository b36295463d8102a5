# Second sound: a ripple of temperature in a gas of phonons travels before it diffuses.
model: models/callaway.model.yaml
grid:
  x: { from: 0, to: 1, cells: 256 }
initial: { temperature: 1 + 0.1 cos(2 pi x) }
time: { end: 0.6 }
