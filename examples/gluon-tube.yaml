# The gluon shock tube of Mendoza, Boghosian, Herrmann and Succi (2010), Fig. 2. They also use etaOverS 0.05 and 0.1.
model: relativistic-lattice
parameters: { etaOverS: 0.01, degeneracy: 16 }
grid:
  x: { from: -3.2 fm, to: 3.2 fm, cells: 800 }
initial:
  pressure: "x < 0 ? 5.43 GeV/fm^3 : 2.22 GeV/fm^3"
  temperature: 350 MeV
boundaries: { x: outflow }
time: { end: 3.2 fm/c }
