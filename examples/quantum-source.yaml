# Li, Lu and Wang (2023), App. 7.2: two streams relax while an erratic Maxwellian source feeds them.
# The output `rounds` counts the steps of Newton's method. The paper also has theta0 = -9 and ±0.01.
model: quantum-hermite
options: { order: 10, stepping: imex1, centreTemperature: 1.2 }
parameters:
  theta0: 9
  knudsen: 1
  sourceDensity: 0.2 + 1.6 mod(1e4 sin(1e4 t), 1)
  sourceTemperature: 0.2 + 1.6 mod(1e4 cos(1e4 t), 1)
initial: { density: 1, temperature: 1, counterflow: 1 }
time: { end: 0.1, dt: 0.001 }
