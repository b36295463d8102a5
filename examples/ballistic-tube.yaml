# A shock tube without collisions. Each direction streams as one step of a staircase, so it takes many.
model: juttner
options: { order: 2, directions: 200 }
parameters: { tau: inf }
grid:
  x: { from: -1, to: 1, cells: 300 }
initial:
  density: "x < 0 ? 1 : 0.125"
  pressure: "x < 0 ? 1 : 0.1"
boundaries: { x: outflow }
time: { end: 0.8 }
