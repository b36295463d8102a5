# Bjorken flow from equilibrium. It has no grid, so its results are the columns of history.csv.
model: models/expanding.model.yaml
parameters: { etaOverS: 0.08 }
time: { start: 0.5, end: 5 }
