# Lu and Mendl (2015), Sec. 5.2 and Figs. 2 to 4: a Fermi-Dirac state whose spins are turned by Eq. 70 relaxes.
# The authors' program leaves out the factor pi of Eq. 7.
model: spin-boltzmann
parameters: { dissipation: 1 }
initial:
  temperature: 5/4
  muUp: 1
  muDown: 3/2
  ux: 0.4
  uy: -0.1
  up: ["sin(2 pi/5)", 0, "cos(2 pi/5)"]
  turn: ["vx - 1", "2 / (vx^2 + abs(vy) + 1)", "cos(vx + vy/2)"]
time: { end: 0.1, dt: 0.001 }
