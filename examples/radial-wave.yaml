# Kunik, Kolb, Mueller and Thein (2024), Example 5: the four-velocity starts as one period of a sine.
# With --set output.historyEvery=1, axisPressure in history.csv shows the focus at t = 0.77.
model: ultrarelativistic-radial
options: { dimensions: 2 }
grid:
  x: { from: 0, to: 6, cells: 5000 }
initial:
  pressure: 1
  ux: "x < 1 ? sin(2 pi x) / sqrt(1 + sin(2 pi x)^2) : 0"
time: { end: 6 }
