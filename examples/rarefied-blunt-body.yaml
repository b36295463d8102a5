# Yang and Huang (1995), Example 4c: the front of a cylinder at Mach 12. It needs 2.5 GB.
# Simpson's rule on these nodes would miss 11% of the free stream's pressure along y.
model: rarefied
options: { stepping: implicit, nodes: trapezoid, points: 89, scale: 26.3, centre: -1.5, pointsY: 69, scaleY: 28.2 }
constants: { M: 12, speed: M sqrt(5/6) }
parameters: { knudsen: 0.001 }
map: { shape: cylinder, outer: 0.5 + 0.45 (1 + 24 xi^2), growth: 1.5 }
grid:
  x: { from: 0, to: 0.25, cells: 42 }
  y: { cells: 50 }
initial: { ux: speed }
boundaries:
  x: { low: specular, high: outflow }
  y: { low: { type: wall, temperature: 1 + 2 speed^2 / 5 }, high: inflow }
time: { until: steady, tolerance: 1e-3, steps: 5000 }
