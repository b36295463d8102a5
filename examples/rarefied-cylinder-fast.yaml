# Yang and Huang (1995), Example 4b: Mach 5.48. The paper also has knudsen = 1, 0.025 and 0.001.
model: rarefied
options: { stepping: implicit, nodes: simpson, points: 43, scale: 10.5 }
constants: { M: 5.48, speed: M sqrt(5/6) }
parameters: { knudsen: 0.3 }
map: { shape: cylinder, outer: 6, growth: 3 }
grid:
  x: { from: 0, to: 0.5, cells: 60 }
  y: { cells: 90 }
initial: { ux: speed }
boundaries:
  x: specular
  y: { low: { type: wall, temperature: 1 + 2 speed^2 / 5 }, high: inflow }
time: { until: steady, tolerance: 1e-4, steps: 5000 }
