# Kunik, Kolb, Mueller and Thein (2024), Example 1, on a plane: gas streams inwards, and a shock stops it.
# radial-implosion.yaml is the same flow along the radius.
model: ultrarelativistic
grid:
  x: { from: -2, to: 2, cells: 200 }
  y: { from: -2, to: 2, cells: 200 }
initial:
  ux: -x / hypot(x, y) / sqrt(2)
  uy: -y / hypot(x, y) / sqrt(2)
boundaries: { x: outflow, y: outflow }
time: { end: 1 }
