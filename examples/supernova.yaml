# A blast wave meets an interstellar cloud: Mendoza, Boghosian, Herrmann and Succi (2010), Figs. 7 to 10.
# Density and temperature are in units of the medium's, 0.6 per cm^3 and 1e4 K. A cell is 3e14 km and a step 3.17 years.
# The paper gives no tau, and the fields depend on it. --set constants.cells=40 runs a fifth of the size.
model: relativistic-lattice
options: { latticeSpeed: 10 }
constants:
  cells: 200
  hot: 6 # the flow reaches 0.5 c; 1.274 gives 0.2 c, and 0.5236 gives 0.01 c
parameters: { tau: 0.6 }
grid:
  x: { to: 200, cells: cells }
  y: { cells: cells / 2 }
  z: { cells: cells / 2 }
initial:
  density: "x < 50 ? 2 : 1"
  temperature: "x < 50 ? hot : 1"
  obstacle: hypot(x - 100, y - 50, z - 50) < 10
boundaries:
  x: { low: inflow, high: outflow }
  y: outflow
  z: outflow
time: { end: 135 }
