/** The rarefied gas past a cylinder at Mach 1.8 and Kn = 0.1, on one thread. */
import { range } from "../generator/algebra/lists.js";
import { Gas } from "../generator/models/rarefied/gas.js";
import type { RarefiedOptions } from "../generator/models/rarefied/options.js";
import type { Solver } from "../runtime/solver.js";
import { example, start } from "./flows.js";
import { type Figure, race, secondsFor } from "./measure.js";
import { type Ordinates, sweepRows } from "./sweep-loop.js";

const cylinder = (columns: number, rows: number, ...settings: string[]): Promise<Solver> =>
  start(example("rarefied-cylinder", `grid.x.cells=${columns}`, `grid.y.cells=${rows}`, ...settings), "native");

function copyOf({ storage, slab, description }: Solver): Ordinates {
  const gas = new Gas(description.options as RarefiedOptions);
  const [vx, vy] = [0, 1].map((axis) =>
    Float64Array.from(range(gas.size), (q) => gas.nodeOf(q, axis).value.toNumber()),
  );
  const [thinness, , faceX, faceY] = range(4).map((n) => storage.component("mesh", n).slice());
  const { first, countX: columns, countY: rows, strideY: pitch, stride: plane } = slab.box();
  return { f: storage.field("f", 0).slice(), vx, vy, faceX, faceY, thinness, first, columns, rows, pitch, plane };
}

export async function ordinates(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [columns, rows, points] of [
    [64, 16, 8],
    [64, 90, 20],
  ]) {
    const solver = await cylinder(columns, rows, "options.stepping=explicit", `options.points=${points}`);
    solver.advance(20);
    // This fills the ghosts, and rows of whole vectors leave them alone.
    solver.observe();
    const [{ storage, slab }, plain] = [solver, copyOf(solver)];
    const kernels = [storage.kernel("fluxesX", slab.layers(0, 0, columns + 1)), storage.kernel("openX")];
    const rivals = [() => kernels.forEach((kernel) => kernel(0)), () => sweepRows(plain, storage.parameters[1] / 2)];
    rivals.forEach((sweep) => sweep());
    const apart = range(plain.vx.length)
      .flatMap((q) => range(columns).map((i) => q * plain.plane + plain.first + i))
      .reduce((most, n) => Math.max(most, Math.abs(plain.f[n] - storage.field("f", 0)[n])), 0);
    // Repeated sweeps along one axis would drift apart from any flow, so they are made short.
    storage.parameters[1] *= 1e-6;
    const [generated, byHand] = race(rivals);
    const each = ((1e9 * generated) / (columns * rows * plain.vx.length)).toFixed(2);
    const what = `ENO2 sweep, ${columns} × ${rows} cells, ${points}² nodes: ${each} ns a population, within ${apart.toExponential(0)} of a plain TypeScript loop; speed over the loop's`;
    figures.push({ what, value: byHand / generated, atLeast: 8 });
  }
  return figures;
}

/** A run has settled once its drag stays this close to the one that it ends on. */
const SETTLED = 2e-3;

function secondsToSettle(solver: Solver, isDone: () => boolean): { seconds: number; steps: number } {
  const marks = [];
  for (let seconds = 0; !isDone();) {
    seconds += secondsFor(() => solver.advance(20));
    marks.push({ seconds, steps: solver.steps, drag: solver.observe().walls?.["y.low"].sums.drag as number });
  }
  const { drag: last } = marks[marks.length - 1];
  return marks[marks.findLastIndex(({ drag }) => Math.abs(drag / last - 1) > SETTLED) + 1];
}

export async function steady(): Promise<Figure[]> {
  const [implicit, explicit] = [
    await cylinder(30, 45),
    await cylinder(30, 45, "options.stepping=explicit", "options.transport=tvd2"),
  ];
  const [fast, slow] = [
    secondsToSettle(implicit, () => implicit.steps >= 1000),
    secondsToSettle(explicit, () => explicit.time >= 35),
  ];
  const counts = `${fast.steps} iterations in ${fast.seconds.toFixed(1)} s, or ${slow.steps} steps in ${slow.seconds.toFixed(1)} s`;
  return [
    {
      what: `cylinder, 30 × 45 cells, until the drag has settled: ${counts}; implicit time over explicit`,
      value: fast.seconds / slow.seconds,
      atMost: 0.2,
    },
  ];
}
