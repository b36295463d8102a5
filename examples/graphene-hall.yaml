# Carriers with impurities, in crossed fields. They settle on the drift of Drude and Hall.
model: graphene
constants: { field: 0.1 V/cm, B: 0.02 tesla }
parameters: { tau: 0.1 fs, tauImpurities: 2 ps }
force: { x: field + B vy, y: -B vx }
grid:
  x: { cells: 4 }
  y: { to: 40 nm, cells: 4 }
initial: { temperature: 300 K }
time: { end: 30 ps }
output:
  probes: { middle: {} }
