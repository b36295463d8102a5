# Kunik, Kolb, Mueller and Thein (2024), Example 3: a bubble expands, and a shock falls back into it.
# With --set output.historyEvery=1, axisPressure in history.csv shows the focus at t = 5.03.
model: ultrarelativistic-radial
options: { dimensions: 2 }
grid:
  x: { from: 0, to: 6, cells: 5000 }
initial:
  pressure: "x <= 1 ? 1 : 0.1"
time: { end: 6 }
