# Yang, Muljadi, Li and Zhang (2013), Sec. 5.2, configuration 5: four slip lines.
# The paper has 400 cells along each side, which need 3 GB, and also options.transport: tvd.
model: semiclassical-bgk
options: { points: 20, statistics: bose }
parameters: { tau: 1e-4 }
grid:
  x: { from: 0, to: 1, cells: 200 }
  y: { from: 0, to: 1, cells: 200 }
initial: # Counter-clockwise from the upper right.
  fugacity: "y > 0.5 ? (x > 0.5 ? 0.142 : 0.4253) : x < 0.5 ? 0.142 : 0.6635"
  temperature: "y > 0.5 ? (x > 0.5 ? 2.078 : 1.1494) : x < 0.5 ? 2.078 : 0.8768"
  ux: "y > 0.5 ? (x > 0.5 ? -0.75 : -0.75) : x < 0.5 ? 0.75 : 0.75"
  uy: "y > 0.5 ? (x > 0.5 ? -0.5 : 0.5) : x < 0.5 ? 0.5 : -0.5"
boundaries: { x: outflow, y: outflow }
time: { end: 0.23 }
