# Li, Lu and Wang (2023), Sec. 5.2 and Fig. 3. The paper also has theta0 = -9 and -0.01.
model: quantum-hermite
options: { order: 15, dimensions: 2, reconstruction: minmod, centreTemperature: 1 }
parameters: { theta0: 9, knudsen: 0.01 }
grid:
  x: { from: 0, to: 1, cells: 256 }
initial: { density: "x < 0.5 ? 1 : 0.125", temperature: "x < 0.5 ? 1 : 0.25" }
boundaries: { x: outflow }
time: { end: 0.2, cfl: 0.3 }
