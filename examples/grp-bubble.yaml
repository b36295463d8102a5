# Yuan and Tang, Example 3.8: a shock meets a light bubble. For the heavy one, set constants.bubble=3.1538 and time.end=500.
model: relativistic-euler
options: { flux: grp, update: adaptive }
constants: { bubble: 0.1358 }
grid:
  x: { from: 0, to: 325, cells: 325 }
  y: { from: 0, to: 90, cells: 90 }
initial:
  density: "x > 265 ? 1.865225080631180 : hypot(x - 215, y - 45) <= 25 ? bubble : 1"
  ux: "x > 265 ? -0.196781107378299 : 0"
  pressure: "x > 265 ? 0.15 : 0.05"
boundaries:
  x: { low: outflow, high: inflow }
  y: wall
time: { end: 450 }
output: { interval: 90 }
