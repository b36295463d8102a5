# Problem 1 of Marti and Mueller (2003), in a gas whose adiabatic index falls from 5/3 to 4/3 as it heats up.
model: models/taub-mathews.model.yaml
grid:
  x: { from: 0, to: 1, cells: 400 }
initial: { density: "x < 0.5 ? 10 : 1", pressure: "x < 0.5 ? 40/3 : 1e-6" }
boundaries: { x: outflow }
time: { end: 0.4 }
