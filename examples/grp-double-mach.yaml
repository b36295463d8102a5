# Yuan and Tang, Example 3.7: double Mach reflection. The inflows follow the shock, and the floor is a wall from x = 1/6 on.
model: relativistic-euler
options: { flux: grp, update: adaptive }
constants: { speed: 0.4984 }
parameters: { gamma: 1.4 }
grid:
  x: { from: 0, to: 4, cells: 640 }
  y: { from: 0, to: 1, cells: 160 }
initial:
  density: "y > sqrt(3) (x - 1/6) - 2 speed t ? 8.564 : 1.4"
  ux: "y > sqrt(3) (x - 1/6) - 2 speed t ? 0.4247 sin(pi/3) : 0"
  uy: "y > sqrt(3) (x - 1/6) - 2 speed t ? -0.4247 cos(pi/3) : 0"
  pressure: "y > sqrt(3) (x - 1/6) - 2 speed t ? 0.3808 : 0.0025"
boundaries:
  x: { low: inflow, high: outflow }
  y: { low: { type: inflow, reflects: x - 1/6 }, high: inflow }
time: { end: 5.5 }
