# A Fermi gas, displaced in a harmonic trap. Its centre swings at the trap's frequency, undamped, for any tau.
model: semiclassical-bgk
options: { statistics: fermi }
parameters: { tau: 0.5 }
potential: x^2 / 2
grid:
  x: { from: -6, to: 6, cells: 96 }
initial: { fugacity: 3 exp(-(x - 0.3)^2 / 2), temperature: 2 }
boundaries: { x: specular }
time: { end: 4 pi }
output:
  interval: 0.4 pi
  probes: { middle: { x: 0 }, flank: { x: 1.5 } }
  integrals: { number: density, centre: x density }
  distribution: probes
