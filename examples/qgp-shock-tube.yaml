# A viscous shock tube in a plasma of gluons at 400 and 200 MeV.
# Lengths and times are in fm, so temperatures are in 1/fm and pressures in 1/fm^4.
model: juttner
options: { order: 5, directions: 8, referenceTemperature: 2 }
constants:
  GeV: 1 / 0.1973269804 # in 1/fm
parameters: { etaOverS: 0.01, degeneracy: 16 }
grid:
  x: { from: -3.5, to: 3.5, cells: 800 }
initial:
  temperature: "x < 0 ? 0.4 GeV : 0.2 GeV"
  chemicalPotential: 0
boundaries: { x: outflow }
time: { end: 3.2 }
output: { interval: 0.4 }
