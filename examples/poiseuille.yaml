# A body force drives a channel flow. At this tau, halfway bounce-back puts the walls exactly at the ends.
model: hermite-lattice
constants: { width: 32, force: 1e-5, tau: 1/2 + sqrt(3) / 4, nu: (tau - 1/2) / 3 }
parameters: { tau: tau, forceX: force }
grid:
  x: { cells: 8 }
  y: { cells: width }
boundaries: { y: wall }
time: { until: steady, tolerance: 1e-9 }
exact:
  ux: force * y * (width - y) / (2 nu)
