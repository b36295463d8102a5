# The doped Riemann problem of Oettinger, Mendoza and Herrmann (2013), Fig. 4.
# At one tau, density, velocity and P/P0 are those of the undoped gas, whatever the doping.
model: graphene
constants: { length: 3000 sqrt(3) / 2 }
parameters: { tau: 1, doping: 0.5 }
grid:
  x: { cells: 3000 }
  y: { cells: 2 }
initial:
  density: "length / 4 < x < 3 length / 4 ? 1 : 0.41"
  temperature: 1
time: { steps: 470 }
