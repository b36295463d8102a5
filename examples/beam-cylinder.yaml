# Shi, Huang and Yang (2007): a shock in a plane of bosons is diffracted by a cylinder. Its other gases have
# constants.ahead: 0.0540882733 (z = 0.1) and 3.1147443138 (z = 0.95), and with options.statistics: fermi,
# 0.0465345448 (z = 0.1) and 0.2541207129 (z = 0.8).
model: quantum-euler
options: { flux: beam, dimensions: 2, statistics: bose, transport: eno2 }
constants:
  mach: 2
  gamma: 2
  ahead: 1.205016471966 # The density at which z = 0.8 and the speed of sound is 1.
  start: -0.6
  squeeze: (gamma + 1) mach^2 / ((gamma - 1) mach^2 + 2)
  push: (2 gamma mach^2 - gamma + 1) / (gamma + 1)
map: { shape: cylinder, radius: 0.5, outer: 7, growth: 2.3 } # The first cells are 0.007 thick.
grid: # x runs round the cylinder from its nose, and y outwards.
  x: { cells: 360 }
  y: { cells: 240 }
initial:
  density: "ahead * (x < start ? squeeze : 1)"
  pressure: "ahead / gamma * (x < start ? push : 1)"
  ux: "x < start ? mach (1 - 1 / squeeze) : 0"
boundaries:
  y: { low: characteristic-wall, high: far-field }
time: { end: 1.7 }
