# Phonons between black walls. `kinegen sweep` follows the heat flux from the ballistic to the diffusive slab.
model: models/callaway.model.yaml
constants: { thickness: 1 }
parameters: { tauNormal: inf, tauResistive: 1 / thickness }
grid:
  x: { from: 0, to: 1, cells: 64 }
boundaries:
  x: { low: { type: inflow, temperature: 1.1 }, high: { type: inflow, temperature: 1 } }
time: { end: 25 + 3.5 thickness }
output:
  integrals: { flux: heatFluxX / (pi^5 / 15 * (1.1^4 - 1)) }
sweep:
  constants.thickness: [0.1, 0.3, 1, 3, 10]
