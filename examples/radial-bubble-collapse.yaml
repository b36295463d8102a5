# Kunik, Kolb, Mueller and Thein (2024), Example 4: a bubble collapses.
# With --set output.historyEvery=1, axisPressure in history.csv shows the focus at t = 1.27.
model: ultrarelativistic-radial
options: { dimensions: 2 }
grid:
  x: { from: 0, to: 6, cells: 5000 }
initial:
  pressure: "x <= 1 ? 0.1 : 1"
time: { end: 6 }
