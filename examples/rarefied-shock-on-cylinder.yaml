# Yang and Huang (1995), Example 3: a shock at Mach 2.81 meets a cylinder of diameter 1.
# They do not say where it starts or where the grid ends, and have twice these cells along each axis.
model: rarefied
options: { collision: shakhov, nodes: gauss-hermite, points: 20, scale: 1.35 }
constants:
  M: 2.81
  squeeze: 4 M^2 / (M^2 + 3)
parameters: { knudsen: 0.005 }
map: { shape: cylinder, outer: 4, growth: 1.5 }
grid:
  x: { from: 0, to: 0.5, cells: 120 }
  y: { cells: 60 }
initial:
  density: "x < -0.75 ? squeeze : 1"
  temperature: "x < -0.75 ? (5 M^2 - 1) / 4 / squeeze : 1"
  ux: "x < -0.75 ? M sqrt(5/6) (1 - 1 / squeeze) : 0"
boundaries:
  x: specular
  y: { low: wall, high: outflow }
time: { end: 0.7, cfl: 0.95 }
