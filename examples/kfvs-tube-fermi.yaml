# Yang, Hsieh, Shi and Xu (2007), Example 2. Its figure also has options.transport: upwind.
model: quantum-euler
options: { flux: kfvs, statistics: fermi }
grid:
  x: { from: 0, to: 1, cells: 200 }
initial: # Both sides have the same chemical potential.
  fugacity: "x < 0.5 ? 0.8 : 0.7"
  temperature: "x < 0.5 ? 1 : log(0.8) / log(0.7)"
boundaries: { x: far-field }
time: { end: 0.25 }
