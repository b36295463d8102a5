/** The schemes of `relativistic-euler`, natively and on one thread. */
import { gammaLaw, solveRiemann, synge } from "../generator/exact/relativistic-riemann.js";
import { METHODS } from "../generator/models/relativistic-euler/options.js";
import { bytesFor } from "../runtime/storage.js";
import { planCase } from "../api/case/plan.js";
import type { Case } from "../api/case/case.js";
import { example, start } from "./flows.js";
import { type Figure, race, secondsFor } from "./measure.js";

export async function blast(): Promise<Figure[]> {
  const flow = example("relativistic-blast");
  const solver = await start(flow, "native");
  const [seconds, { cells }] = [secondsFor(() => solver.advanceTo(0.4)), solver.slab];
  return [
    {
      what: "hlle, the whole blast on 256²: million cell steps a second",
      value: (1e-6 * cells * solver.steps) / seconds,
    },
    {
      what: "the same, bytes a cell",
      value: bytesFor(solver.description, planCase(flow).problem) / cells,
      atMost: 400,
    },
  ];
}

const [LEFT, RIGHT, END] = [{ density: 1, pressure: 1, ux: 0 }, { density: 0.125, pressure: 0.1, ux: 0 }, 0.48];

/** Each scheme solves one tube, with the Synge gas if it must and otherwise with gamma = 1.4. */
export async function fluxes(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [flux, { eos, mostAxes }] of Object.entries(METHODS)) {
    const gas: Partial<Case> = { options: { flux }, parameters: eos === "synge" ? {} : { gamma: 1.4 } };
    const exact = solveRiemann(LEFT, RIGHT, eos === "synge" ? synge : gammaLaw(1.4));
    for (const cells of [200, 1600]) {
      const tube = { ...example("relativistic-beam-tube", `grid.x.cells=${cells}`), ...gas };
      const [solver, again] = [await start(tube, "native"), await start(tube, "native")];
      const seconds = Math.min(...[solver, again].map((each) => secondsFor(() => each.advanceTo(END))));
      const density = solver.output("density");
      const error =
        solver
          .positions("x")
          .reduce((sum, x, i) => sum + Math.abs(density[i] - (exact?.at((x - 0.5) / END).density ?? NaN)), 0) / cells;
      const cost = `${Math.round((1e9 * seconds) / cells / solver.steps)} ns a cell step`;
      figures.push({
        what: `${flux}, tube of ${cells} cells: ${cost}, mean error of the density ${error.toExponential(1)}; ms`,
        value: 1000 * seconds,
      });
    }
    if (mostAxes < 2) continue;
    const plane = await start(
      { ...example("relativistic-blast", "grid.x.cells=64", "grid.y.cells=64"), ...gas },
      "native",
    );
    figures.push({
      what: `${flux}, blast on 64²: ns a cell step`,
      value: (1e9 * race([() => plane.advance()])[0]) / plane.slab.cells,
    });
  }
  return figures;
}
