# A uniform Fermi gas starts to gather in the wells of a lattice.
model: models/optical-lattice.model.yaml
grid:
  x: { from: 0, to: 1, cells: 256 }
initial: { mu: 0.5 }
time: { end: 0.3 }
