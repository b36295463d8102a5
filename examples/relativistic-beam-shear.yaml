# Yang, Chen, Tsai and Chang (1997), Example 5: the Kelvin-Helmholtz instability. The box and the time are our choice.
model: relativistic-euler
options: { flux: beam }
parameters: { gamma: 1.4 }
grid:
  x: { from: 0, to: 1, cells: 64 }
  y: { from: -1, to: 1, cells: 128 }
initial:
  ux: "y > 0.1 sin(2 pi x) ? -0.25 : 0.25"
  levelSet: y - 0.1 sin(2 pi x)
boundaries: { y: wall }
time: { end: 4 }
