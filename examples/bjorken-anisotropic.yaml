# Gluons in Bjorken flow, from a start that is flattened along the beam.
model: juttner
options: { geometry: bjorken, particles: free, order: 40, radialOrder: 6 }
constants: { xi: 10, Lambda: 600 MeV }
parameters: { etaOverS: 0.2, degeneracy: 16 }
initial: { f: exp(-sqrt(p^2 + xi px^2) / Lambda), temperature: 400 MeV }
time: { start: 0.25 fm/c, end: 10 fm/c, dt: 0.005 t }
outputs: { anisotropy: longitudinalPressure / transversePressure }
output: { distribution: true }
