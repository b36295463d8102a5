# Busuioc and Ambrus (2019), Fig. 8, beside the Navier-Stokes solution without slip. x is the radius, and uy the azimuthal
# velocity. The figure has 96 cells, and also outer = 4, 8 and 16, which take longer to settle by the square of the gap.
model: vielbein
options: { ruleX: H(4;5), ruleY: H(4;5) }
constants: { omega: 0.5 }
parameters: { knudsen: 0.001 }
map: { shape: polar, inner: 1, outer: 2, strength: 0.95 }
grid:
  x: { cells: 32 }
boundaries:
  x: { low: { type: wall, uy: omega x }, high: wall }
time: { end: 500 }
