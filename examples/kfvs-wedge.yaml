# Yang, Hsieh, Shi and Xu (2007), Example 3: Mach reflection of a shock in a Bose gas.
# Example 4 is --set options.statistics=fermi --set constants.ahead=0.2748254041.
model: quantum-euler
options: { flux: kfvs, statistics: bose }
constants:
  mach: 2
  gamma: 5 / 3
  ahead: 1.266173858618 # The density at which z = 0.9 and the speed of sound is 1.
  start: 0.9
  squeeze: (gamma + 1) mach^2 / ((gamma - 1) mach^2 + 2)
  push: (2 gamma mach^2 - gamma + 1) / (gamma + 1)
map: { shape: wedge, degrees: 30, corner: 1, length: 3, height: 2 }
grid:
  x: { cells: 300 }
  y: { cells: 200 }
initial:
  density: "ahead * (x < start ? squeeze : 1)"
  pressure: "ahead / gamma * (x < start ? push : 1)"
  ux: "x < start ? mach (1 - 1 / squeeze) : 0"
boundaries:
  x: far-field
  y: { low: wall, high: far-field }
time: { end: 0.7 }
