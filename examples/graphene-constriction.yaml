# Carriers flow from one contact to the other through a gap in a barrier across a ribbon.
model: graphene
parameters: { tau: 0.9 }
grid:
  x: { from: -80, cells: 256 }
  y: { from: -48, cells: 96 }
initial:
  density: "x < 0 ? 1.1 : 1"
  temperature: 1
  obstacle: abs(x) < 3 and abs(y) > 12
boundaries: { x: inflow, y: wall }
time: { until: steady, tolerance: 1e-5 }
