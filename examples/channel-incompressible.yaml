# Busuioc and Ambrus (2019), Figs. 22 and 23: half of a gradually expanding channel at Re = Q / knudsen = 100. The flow leaves
# the wall at y = 7.2 and meets it again at 14.1, where the shear in walls.csv changes sign.
# The paper's grid takes far longer: grid.x.cells=30, grid.y.cells=200 and map.strength=0.95.
model: vielbein
options: { ruleX: H(2;3), ruleY: H(2;3) }
constants:
  Q: 0.1 # the flow rate through half of the channel
  narrow: 1 + (tanh(2) - tanh(5)) / 2 # its half-widths at the two ends
  wide: 1 + (tanh(2) + tanh(10)) / 2
parameters: { knudsen: 0.001 }
map: { shape: channel, reynolds: 100, from: -10, to: 40, strength: 0.7 }
grid:
  x: { cells: 24 }
  y: { cells: 80 }
initial: # Poiseuille flow at the local width, which settles sooner than the paper's gas at rest
  uy: 3 Q (1 - (2 x / (2 + tanh(2) - tanh(2 - 0.3 y)))^2) / (2 + tanh(2) - tanh(2 - 0.3 y))
boundaries:
  x: { low: specular, high: wall }
  y:
    low: { type: inlet, uy: 1.5 Q (1 - (x / narrow)^2) / narrow }
    high: { type: outlet, uy: 1.5 Q (1 - (x / wide)^2) / wide }
time: { end: 700 }
