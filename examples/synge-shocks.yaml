# Chen, Kuang and Tang, Example 6.3: two shocks and a contact. Try --set options.flux=bgk, beam or hlle, with --set options.eos=synge.
model: relativistic-euler
options: { flux: simplified-bgk }
grid:
  x: { from: 0, to: 1, cells: 400 }
initial:
  ux: "x < 0.5 ? 0.6 : -0.5"
  pressure: "x < 0.5 ? 3 : 2"
boundaries: { x: outflow }
time: { end: 0.5 }
