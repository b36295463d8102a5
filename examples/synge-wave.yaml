# Chen, Kuang and Tang, Example 6.1: a wave of density. Try --set options.flux=bgk.
model: relativistic-euler
options: { flux: simplified-bgk }
grid:
  x: { from: 0, to: 1, cells: 100 }
initial: { density: 1 + 0.5 sin(2 pi x), ux: 0.2 }
exact: { density: 1 + 0.5 sin(2 pi (x - 0.2 t)) }
time: { end: 0.2 }
