# Li, Lu and Wang (2023), Sec. 5.4. The paper also has theta0 = 0.01 and -4, and knudsen = 1 at order 15.
# Its time step is our cfl: 0.4. There the limiter keeps flickering by 1e-6, so the default tolerance is out of reach.
model: quantum-hermite
options: { order: 10, stepping: imex1, reconstruction: minmod, centreTemperature: 1 }
parameters: { theta0: 4, knudsen: 0.1 }
grid:
  x: { from: 0, to: 1, cells: 100 }
  y: { from: 0, to: 1, cells: 100 }
initial: { density: 1, temperature: 1 }
boundaries:
  x: wall
  y: { low: wall, high: { type: wall, ux: 0.5 } }
time: { until: steady, cfl: 0.4, tolerance: 1e-5 }
