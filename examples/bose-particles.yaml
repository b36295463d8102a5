# Garcia and Wagner (2003), Fig. 6: bosons at 1.1 times the temperature of condensation, on too coarse a mesh.
# Fig. 7 has 1e6 particles and 100 cells of 0.08. Nearly all its trials are rejected, and it takes many hours.
model: uehling-uhlenbeck
options: { statistics: bose }
constants: { collisionTime: 1 / 1453 }
parameters: { particles: 10000, meshCells: 22, meshWidth: 0.38, burnIn: 200 collisionTime }
initial: { fugacity: 1 / 1.01, temperature: 1 }
time: { dt: collisionTime / 2, end: 400 collisionTime }
