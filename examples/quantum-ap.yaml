# Li, Lu and Wang (2023), Sec. 5.1: the step is set by transport alone, however stiff the collisions are.
# Try --set parameters.knudsen=1, or --set options.stepping=imex1 --set options.reconstruction=none.
model: quantum-hermite
options: { order: 10, centreTemperature: 0.75 }
parameters: { theta0: -9, knudsen: 1e-6 }
grid:
  x: { from: 0, to: 1, cells: 256 }
initial: { density: (2 + sin(2 pi x)) / 3, temperature: (3 + sin(2 pi x)) / 4 }
time: { end: 0.1, cfl: 0.2 }
