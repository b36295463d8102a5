# Garcia and Wagner (2003), Fig. 1: fermions at 0.21 of Fermi's temperature.
# For Fig. 2, where too fine a mesh weakens exclusion, --set parameters.meshCells=100 --set parameters.meshWidth=0.09.
model: uehling-uhlenbeck
options: { statistics: fermi }
constants: { collisionTime: 1 / 53.94 }
parameters: { particles: 10000, meshCells: 22, meshWidth: 0.45, burnIn: 20 collisionTime }
initial: { fugacity: 1 / 0.01, temperature: 1 }
time: { dt: collisionTime / 2, end: 120 collisionTime }
