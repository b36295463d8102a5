# The decaying Taylor-Green vortex, in lattice units.
model: hermite-lattice
constants: { n: 64, k: 2 pi / n, speed: 0.02, tau: 0.8, nu: (tau - 1/2) / 3 }
parameters: { tau: tau }
grid:
  x: { cells: n }
  y: { cells: n }
initial:
  density: 1 - 3/4 * speed^2 (cos(2 k x) + cos(2 k y))
  ux: -speed cos(k x) sin(k y)
  uy: speed sin(k x) cos(k y)
time: { steps: 500 }
exact:
  ux: -speed cos(k x) sin(k y) exp(-2 nu k^2 t)
  uy: speed sin(k x) cos(k y) exp(-2 nu k^2 t)
