# Kunik, Kolb, Mueller and Thein (2024), Example 2: gas streams outwards, and leaves a thin core at rest.
# Nothing from the outer end reaches x < 2 in time. The paper takes 15000 cells.
model: ultrarelativistic-radial
options: { dimensions: 2 }
grid:
  x: { from: 0, to: 3, cells: 3000 }
initial:
  pressure: 1
  ux: 1 / sqrt(2)
time: { end: 1 }
