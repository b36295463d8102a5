# Boost-invariant expansion of a conformal gas, whose relaxation time grows like 1/T.
model: juttner
options: { geometry: bjorken, order: 24, radialOrder: 2 }
parameters: { tau: 1, power: 1/4, referenceEnergyDensity: 3 }
initial: { density: 1, pressure: 1 }
time: { start: 1, end: 20 }
