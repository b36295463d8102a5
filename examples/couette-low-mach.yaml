# Busuioc and Ambrus (2019), Fig. 7: slow Couette flow on nine velocities, beside the Navier-Stokes solution. For Fig. 17,
# set options.relaxation=free-path, knudsen from 0.01 to 100 and 16 cells, and leave the rules to the case.
model: vielbein
options: { ruleX: H(2;3), ruleY: H(2;3) }
constants: { omega: 0.01 }
parameters: { knudsen: 0.001 }
map: { shape: polar, inner: 1, outer: 2, strength: 0.95 }
grid:
  x: { cells: 64 }
boundaries:
  x: { low: { type: wall, uy: omega x }, high: wall }
time: { end: 700 }
