# Busuioc and Ambrus (2019), Fig. 15: a gas between a turning cylinder and one at rest. x is the radius, and uy the azimuthal
# velocity. The figure also has knudsen = 0.02; 1 with HH(4;24) and H(4;11); and 10 with HH(4;60) and HH(3;4).
model: vielbein
options: { ruleX: HH(3;4), ruleY: H(4;5), relaxation: free-path }
constants: { omega: sqrt(1/2) }
parameters: { knudsen: 0.1 }
map: { shape: polar, inner: 1, outer: 2, strength: 0.95 }
grid:
  x: { cells: 16 }
boundaries:
  x: { low: { type: wall, uy: omega x }, high: wall }
time: { end: 20 }
