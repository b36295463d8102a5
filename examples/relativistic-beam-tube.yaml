# Yang, Chen, Tsai and Chang (1997), Example 1. Try --set options.transport=upwind, tvd2 or eno3, and --set options.flux=hlle.
model: relativistic-euler
options: { flux: beam }
parameters: { gamma: 1.4 }
grid:
  x: { from: 0, to: 1, cells: 100 }
initial:
  density: "x < 0.5 ? 1 : 0.125"
  pressure: "x < 0.5 ? 1 : 0.1"
boundaries: { x: outflow }
time: { end: 0.48 }
