# Yang and Huang (1995), Example 4a: a steady stream past a cylinder of diameter 1, of which this is the upper half.
# The drag coefficient is 4 drag / speed^2. The paper also has knudsen = 0.01 and 0.001, which take far more iterations.
model: rarefied
options: { stepping: implicit, nodes: gauss-hermite, points: 20, scale: 1 }
constants: { M: 1.8, speed: M sqrt(5/6) }
parameters: { knudsen: 0.1, chi: 0.81 }
map: { shape: cylinder, outer: 6, growth: 3 }
grid:
  x: { from: 0, to: 0.5, cells: 60 }
  y: { cells: 90 }
initial: { ux: speed }
boundaries:
  x: specular
  y: { low: { type: wall, temperature: 1 + 2 speed^2 / 5 }, high: inflow }
time: { until: steady, tolerance: 1e-4, steps: 5000 }
