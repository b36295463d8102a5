# Busuioc and Ambrus (2019), Figs. 26 to 29: the expanding channel with slip. Their Table IV has the rules for other Knudsen numbers.
# For Figs. 30 to 33, set knudsen = 0.2 and ruleX = HH(4;6), and compare with momenta = cartesian and ruleY = HH(4;6).
# The paper's grid takes far longer: grid.x.cells=30, grid.y.cells=200 and map.strength=0.95.
model: vielbein
options: { ruleX: HH(4;12), ruleY: H(4;5) }
constants:
  Q: 0.1 # the flow rate through half of the channel
  narrow: 1 + (tanh(2) - tanh(5)) / 2 # its half-widths at the two ends
  wide: 1 + (tanh(2) + tanh(10)) / 2
parameters: { knudsen: 0.1 }
map: { shape: channel, reynolds: 100, from: -10, to: 40, strength: 0.7 }
grid:
  x: { cells: 16 }
  y: { cells: 40 }
initial: # Poiseuille flow at the local width, which settles sooner than the paper's gas at rest
  uy: 3 Q (1 - (2 x / (2 + tanh(2) - tanh(2 - 0.3 y)))^2) / (2 + tanh(2) - tanh(2 - 0.3 y))
boundaries:
  x: { low: specular, high: wall }
  y:
    low: { type: inlet, uy: 1.5 Q (1 - (x / narrow)^2) / narrow }
    high: { type: outlet, uy: 1.5 Q (1 - (x / wide)^2) / wide }
time: { end: 120 }
