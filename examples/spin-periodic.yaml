# Lu and Mendl (2015), Sec. 5.3 and Fig. 7, from the state of the authors' own example.
# For Figs. 5 and 6, --set constants.B=0.
model: spin-boltzmann
constants: { B: 1 }
parameters: { dissipation: 1, field: [0, "B cos(2 pi x)", "B sin(2 pi x)"] }
grid:
  x: { from: -0.05, to: 0.95, cells: 10 }
initial:
  temperature: 1 / (0.8 + 0.5 sin(2 pi x))
  muUp: 1
  muDown: 1.5 + 2 sin(vx + vy + cos(4 pi x))
  ux: 0.4 - 0.5 erf(vx)
  uy: -0.1
  turn: ["1 - vx", "-2 / (vx^2 + abs(vy) + 1)", "-cos(vx + vy/2)"]
time: { end: 1, dt: 0.008 }
