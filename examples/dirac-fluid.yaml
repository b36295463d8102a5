# Electrons flow along a channel between rough walls. They are viscous enough for a profile like Poiseuille's.
model: models/dirac-fluid.model.yaml
grid:
  x: { from: 0, to: 1, cells: 48 }
boundaries: { x: diffuse }
time: { until: steady, tolerance: 1e-6 }
