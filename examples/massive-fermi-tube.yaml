# A shock tube of degenerate massive fermions between two mirrors.
model: juttner
options: { order: 3, statistics: fermi, mass: 2, referenceAlpha: 2 }
parameters: { tau: 0.005, degeneracy: 2 }
grid:
  x: { from: -1, to: 1, cells: 400 }
initial:
  temperature: "x < 0 ? 1 : 0.8"
  chemicalPotential: "x < 0 ? 5 : 3"
boundaries: { x: wall }
time: { end: 1 }
