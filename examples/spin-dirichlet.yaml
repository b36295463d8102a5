# Lu and Mendl (2015), Sec. 5.4 and Fig. 8: two reservoirs whose spins point along z and along x.
# At this size it takes hours. For a first look, in about a minute:
#   --set options.modes=16 --set options.box=8 --set options.angles=8 --set grid.x.cells=10
model: spin-boltzmann
parameters: { dissipation: 1 }
grid:
  x: { from: 0, to: 1, cells: 40 }
initial:
  temperature: 1 / (0.8 + 0.5 sin(2 pi x))
  muUp: 1
  muDown: 1.5 + 2 sin(vx + vy + cos(4 pi x))
  ux: 0.4 - 0.5 erf(vx)
  uy: -0.1
  turn: ["1 - vx", "-2 / (vx^2 + abs(vy) + 1)", "-cos(vx + vy/2)"]
boundaries:
  x:
    low: { type: dirichlet, temperature: 1 / 0.8, muUp: 1.5, muDown: -1.5 }
    high: { type: dirichlet, temperature: 1 / 1.2, muUp: 1.5, muDown: -1.5, up: [1, 0, 0] }
time: { end: 4, dt: 0.002 }
