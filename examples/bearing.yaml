# A gas bearing: a shaft that turns off the centre of its sleeve, and drags rarefied gas into the narrow side. The pressure
# that builds up there carries a load, which is the lift on x.low. The map is all that says so: each line of constant xi
# is a circle, whose centre moves from that of the shaft to that of the sleeve.
model: vielbein
constants: { offset: 0.5, omega: 0.3 }
parameters: { knudsen: 0.02 }
map:
  r: 1 + xi
  x: r cos(2 pi eta) - offset xi
  y: r sin(2 pi eta)
grid:
  x: { cells: 16 }
  y: { cells: 48 }
boundaries:
  x: { low: { type: wall, ux: -omega y, uy: omega x }, high: wall }
  y: periodic
time: { end: 30 }
