# Regular reflection of a shock in a plane of fermions, with the beams of Shi, Huang and Yang (2007).
# By two-shock theory, the gas behind the point of reflection has 15 times the pressure ahead, and slides at speed 1.
model: quantum-euler
options: { flux: beam, dimensions: 2, statistics: fermi, transport: eno2 }
constants:
  mach: 2
  gamma: 2
  ahead: 0.2541207129023 # The density at which z = 0.8 and the speed of sound is 1.
  start: 0.45
  squeeze: (gamma + 1) mach^2 / ((gamma - 1) mach^2 + 2)
  push: (2 gamma mach^2 - gamma + 1) / (gamma + 1)
map: { shape: wedge, degrees: 60, corner: 0.5, length: 1.25, height: 1 }
grid:
  x: { cells: 250 }
  y: { cells: 200 }
initial:
  density: "ahead * (x < start ? squeeze : 1)"
  pressure: "ahead / gamma * (x < start ? push : 1)"
  ux: "x < start ? mach (1 - 1 / squeeze) : 0"
boundaries:
  x: far-field
  y: { low: wall, high: far-field }
time: { end: 0.35 }
