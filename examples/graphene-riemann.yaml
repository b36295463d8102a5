# The Riemann problem of Oettinger, Mendoza and Herrmann (2013), Fig. 3. Their text gives no tau; try 10 as well.
model: graphene
constants: { length: 3000 sqrt(3) / 2 }
parameters: { tau: 1 }
grid:
  x: { cells: 3000 }
  y: { cells: 2 }
initial:
  density: "length / 4 < x < 3 length / 4 ? 1 : 0.41"
  temperature: 1
time: { steps: 470 }
