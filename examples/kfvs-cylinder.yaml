# Yang, Hsieh, Shi and Xu (2007), Example 5: a shock in a Bose gas is diffracted by a cylinder.
# Example 6 is --set options.statistics=fermi --set constants.ahead=0.2748254041.
model: quantum-euler
options: { flux: kfvs, statistics: bose }
constants:
  mach: 2
  gamma: 5 / 3
  ahead: 1.266173858618 # The density at which z = 0.9 and the speed of sound is 1.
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
time: { end: 1.5 }
