# Busuioc and Ambrus (2019), Figs. 12 to 14: Couette flow without collisions, beside the exact solution. The figures have
# omega = 1, 2 and 3 with HH(4;200) and HH(4;10), which take 460,000 steps of 16,000 populations.
model: vielbein
options: { ruleX: HH(4;40), ruleY: HH(3;4) }
constants: { omega: 1 }
parameters: { knudsen: inf }
map: { shape: polar, inner: 1, outer: 2, strength: 0.95, centre: 0.75 }
grid:
  x: { cells: 16 }
boundaries:
  x: { low: { type: wall, uy: omega x }, high: wall }
time: { end: 10 }
