# Lu and Mendl (2015), Sec. 5.4 and Fig. 9, case (i): walls of two temperatures.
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
    low: { type: maxwell, accommodation: 0.4, temperature: 1 / 0.6, muUp: -0.4, muDown: 1.8 }
    high: { type: maxwell, accommodation: 0.4, temperature: 1 / 1.1, muUp: 1.3, muDown: -0.9 }
time: { end: 4, dt: 0.002 }
