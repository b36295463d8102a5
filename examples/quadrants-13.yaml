# Yang, Muljadi, Li and Zhang (2013), Sec. 5.2, configuration 13: two shocks and two slip lines.
# The states were tuned for bosons, so the other statistics show further waves.
model: semiclassical-bgk
options: { points: 20, statistics: bose }
parameters: { tau: 1e-4 }
grid:
  x: { from: 0, to: 1, cells: 200 }
  y: { from: 0, to: 1, cells: 200 }
initial: # Counter-clockwise from the upper right.
  fugacity: "y > 0.5 ? (x > 0.5 ? 0.142 : 0.4253) : x < 0.5 ? 0.4448 : 0.151"
  temperature: "y > 0.5 ? (x > 0.5 ? 2.0782 : 1.1494) : x < 0.5 ? 0.7083 : 1.273"
  uy: "y > 0.5 ? (x > 0.5 ? -0.3 : 0.3) : x < 0.5 ? 0.697 : 0.26254"
boundaries: { x: outflow, y: outflow }
time: { end: 0.3 }
