# A viscous shock tube in a massless gas. With model: juttner it is the same flow.
model: models/anderson-witting.model.yaml
parameters: { tau: 0.01 }
grid:
  x: { from: 0, to: 1, cells: 200 }
initial: { density: "x < 0.5 ? 1 : 0.25", temperature: "x < 0.5 ? 1 : 0.8" }
boundaries: { x: outflow }
time: { end: 0.4 }
