# Li, Lu and Wang (2023), Sec. 5.3: a Fermi gas whose Knudsen number runs from 0.001 to 0.1.
# Try --set parameters.theta0=-4 for bosons.
model: quantum-hermite
options: { order: 10, centreTemperature: 1 }
parameters: { theta0: 4, knudsen: 0.001 + 0.005 (exp(3 x) - 1) }
grid:
  x: { from: 0, to: 1, cells: 256 }
initial: { density: 1 + sin(2 pi x) / 2, temperature: 1 + sin(2 pi x) / 4 }
time: { end: 0.1, cfl: 0.3 }
