# Busuioc and Ambrus (2019), Figs. 24 and 25: the expanding channel at Re = 100 and a high Mach number. They also have Q = 1 and 1.2.
# The paper's grid takes far longer: grid.x.cells=30, grid.y.cells=200 and map.strength=0.95.
model: vielbein
options: { ruleX: HH(3;4), ruleY: H(4;5) }
constants:
  Q: 0.5 # the flow rate through half of the channel
  narrow: 1 + (tanh(2) - tanh(5)) / 2 # its half-widths at the two ends
  wide: 1 + (tanh(2) + tanh(10)) / 2
parameters: { knudsen: Q / 100 }
map: { shape: channel, reynolds: 100, from: -10, to: 40, strength: 0.7 }
grid:
  x: { cells: 16 }
  y: { cells: 64 }
initial: # Poiseuille flow at the local width, which settles sooner than the paper's gas at rest
  uy: 3 Q (1 - (2 x / (2 + tanh(2) - tanh(2 - 0.3 y)))^2) / (2 + tanh(2) - tanh(2 - 0.3 y))
boundaries:
  x: { low: specular, high: wall }
  y:
    low: { type: inlet, uy: 1.5 Q (1 - (x / narrow)^2) / narrow }
    high: { type: outlet, uy: 1.5 Q (1 - (x / wide)^2) / wide }
time: { end: 200 }
