# The states of kfvs-tube-fermi.yaml for a gas in two dimensions, with the beams of Shi, Huang and Yang (2007).
# Try options.transport: upwind, tvd2, eno3, weno3 and weno5.
model: quantum-euler
options: { flux: beam, dimensions: 2, transport: eno2, statistics: fermi }
grid:
  x: { from: 0, to: 1, cells: 200 }
initial: # Both sides have the same chemical potential.
  fugacity: "x < 0.5 ? 0.8 : 0.7"
  temperature: "x < 0.5 ? 1 : log(0.8) / log(0.7)"
boundaries: { x: far-field }
time: { end: 0.2 }
