# Yang, Muljadi, Li and Zhang (2013), Sec. 5.2, configuration 17: a shock, a rarefaction and two slip lines.
# The paper also has tau = 0.01. The fourth quadrant is worked out from the relations across its waves.
model: semiclassical-bgk
options: { points: 20, statistics: boltzmann }
parameters: { tau: 5e-4 }
grid:
  x: { from: 0, to: 1, cells: 200 }
  y: { from: 0, to: 1, cells: 200 }
initial: # Counter-clockwise from the upper right.
  fugacity: "y > 0.5 ? (x > 0.5 ? 0.14 : 0.37) : x < 0.5 ? 0.38 : 0.14"
  temperature: "y > 0.5 ? (x > 0.5 ? 2.08 : 1.25) : x < 0.5 ? 0.77 : 1.31"
  uy: "y > 0.5 ? (x > 0.5 ? -0.4 : -0.3) : x < 0.5 ? 0.12 : -0.98"
boundaries: { x: outflow, y: outflow }
time: { end: 0.3 }
