# Yang and Huang (1995), Example 2: the structure of a shock at Mach 9, in upstream mean free paths.
# Fast particles run far ahead of it, so the grid reaches further than their 15 paths.
model: rarefied
options: { collision: shakhov, nodes: trapezoid, points: 131, scale: 26, centre: 2 }
constants:
  M: 9
  gamma: 5/3
  speed: M sqrt(gamma / 2)
  squeeze: (gamma + 1) M^2 / ((gamma - 1) M^2 + 2)
  hot: (2 gamma M^2 - gamma + 1) / (gamma + 1) / squeeze
parameters: { knudsen: 1, chi: 23/38 }
map: { shape: focused, from: -250, to: 30, width: 3 }
grid:
  x: { cells: 240 }
initial:
  density: "x < 0 ? 1 : squeeze"
  temperature: "x < 0 ? 1 : hot"
  ux: "x < 0 ? speed : speed / squeeze"
boundaries: { x: inflow }
time: { end: 40 }
