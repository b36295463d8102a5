# A Fermi gas, squeezed in an isotropic trap. It breathes at twice the trap's frequency, undamped, for any tau.
model: models/fermi-gas.model.yaml
parameters: { tau: 0.5 }
potential: (x^2 + y^2) / 2
grid: # a quarter of the trap
  x: { from: 0, to: 5.5, cells: 36 }
  y: { from: 0, to: 5.5, cells: 36 }
initial: { mu: 1 - 1.2 (x^2 + y^2) / 2 }
boundaries: { x: specular, y: specular }
time: { end: pi }
output:
  integrals: { number: density, size: (x^2 + y^2) density }
