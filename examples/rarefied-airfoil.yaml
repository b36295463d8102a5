# Yang, Huang and Wang (1996): a NACA 0012 at Mach 2, with the wall at the stagnation temperature.
# Their second case has map.degrees = 10. They do not give chi or the size of the grid.
model: rarefied
options: { collision: morse-holway, levels: 4, stepping: implicit, nodes: half-range, points: 26, scale: 1 }
constants: { M: 2, gamma: 1.4 }
parameters: { knudsen: 0.03, chi: 0.75 }
map: { shape: naca, degrees: 0 }
grid:
  x: { cells: 100 }
  y: { cells: 70 }
initial: { ux: M sqrt(gamma / 2) }
boundaries:
  x: inflow
  y: { low: { type: wall, temperature: 1 + (gamma - 1) M^2 / 2 }, high: inflow }
time: { until: steady, tolerance: 1e-3, steps: 5000 }
