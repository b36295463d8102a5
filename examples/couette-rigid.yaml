# Busuioc and Ambrus (2019), Figs. 4 to 6: two cylinders that turn together, beside the exact solution. With omega = 0 the
# gas stays at rest to round-off, but not with --set options.form=weighted.
model: vielbein
options: { ruleX: H(4;5), ruleY: H(4;5) }
constants: { omega: 0.5 }
parameters: { knudsen: 0.001 }
map: { shape: polar, inner: 1, outer: 2, strength: 0.95 }
grid:
  x: { cells: 32 }
initial: { uy: omega x }
boundaries:
  x: { type: wall, uy: omega x }
time: { end: 700 }
