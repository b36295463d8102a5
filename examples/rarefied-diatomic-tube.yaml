# Yang, Huang and Wang (1996), the shock tube of a gas with ten levels of rotation.
model: rarefied
options: { collision: morse-holway, levels: 10, nodes: gauss-hermite, points: 20, scale: 1 }
parameters: { knudsen: 0.001 }
grid:
  x: { from: 0, to: 1, cells: 100 }
initial:
  density: "x < 0.5 ? 10 : 1.25"
  temperature: "x < 0.5 ? 1.4 : 1.12"
boundaries: { x: inflow }
time: { end: 0.1912 }
