# Yang and Huang (1995), Example 1. Their velocities end at 9, which loses 0.9% of the hot gas's energy.
# The paper also has knudsen = 0.1, 0.01 and 0, and the transports uw1, tvd2 and eno3.
model: rarefied
options: { nodes: trapezoid, points: 73, scale: 18 }
parameters: { knudsen: 0.001 }
grid:
  x: { from: 0, to: 1, cells: 100 }
initial:
  density: "x < 0.5 ? 0.445 : 0.5"
  temperature: "x < 0.5 ? 13.21 : 1.9"
  ux: "x < 0.5 ? 0.698 : 0"
boundaries: { x: inflow }
time: { end: 0.1314 }
