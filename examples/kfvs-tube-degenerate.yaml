# Degenerate fermions, for which the series of Yang, Hsieh, Shi and Xu (2007) diverge.
model: quantum-euler
options: { flux: kfvs, statistics: fermi }
grid:
  x: { from: 0, to: 1, cells: 200 }
initial:
  fugacity: "x < 0.5 ? 50 : 5"
  temperature: "x < 0.5 ? 0.4 : 0.3"
boundaries: { x: far-field }
time: { end: 0.2 }
