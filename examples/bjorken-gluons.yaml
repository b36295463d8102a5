# Boost-invariant expansion of gluons whose number is free, so that mu = 0, at three times the least eta/s. Lengths are in fm.
model: juttner
options: { geometry: bjorken, particles: free, order: 24, radialOrder: 2, referenceTemperature: 3 }
constants: { GeV: 1 / 0.1973269804 }
parameters: { etaOverS: 3 / (4 pi), degeneracy: 16 }
initial: { temperature: 0.6 GeV }
time: { start: 0.25, end: 10 }
