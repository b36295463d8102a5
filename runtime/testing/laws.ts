/** Values that were worked out elsewhere, and laws that any right solver obeys. */
import type { SolverDescription } from "../description.js";
import { StateError } from "../errors.js";
import { cellsOf, columnsOf, firstCell, signOf, started, stepped, STEPS, stirred, uniform } from "./flows.js";
import { type Sharing, sharingOf } from "./rig.js";
import type { Subject, Trial, Trials } from "./trial.js";

export interface Law {
  readonly id: string;
  readonly statement: string;
  readonly tolerance: number;
  /** One for each sample that the law applies to. It is done with each solver before it makes the next. */
  errors(subject: Subject): number[];
}

const SETTLING_STEPS = 100;

/** The largest difference, over the largest expected value. It is NaN if any value is. */
export function distance(found: ArrayLike<number>, expected: ArrayLike<number>): number {
  let difference = found.length === expected.length ? 0 : NaN;
  let size = 0;
  for (let n = 0; n < expected.length; n++) {
    difference = Math.max(difference, Math.abs(found[n] - expected[n]));
    size = Math.max(size, Math.abs(expected[n]));
  }
  return difference / (size || 1);
}

/** What two laws need of a rough flow. */
interface RoughRun {
  readonly drift: number;
  readonly outputs: readonly number[];
}

const roughRuns = new WeakMap<Subject, Map<Trial, RoughRun>>();

function roughRun(subject: Subject, sample: Trial): RoughRun {
  const runs = roughRuns.get(subject) ?? new Map<Trial, RoughRun>();
  const known = runs.get(sample);
  if (known) return known;
  const solver = started(subject, stirred(subject.description, sample));
  const totals = (): number[] =>
    Object.entries(solver.observe().totals).flatMap(([name, total]) =>
      (sample.conservesOnly?.includes(name) ?? true) ? [total] : [],
    );
  const before = totals();
  solver.advance(STEPS);
  const drift = distance(totals(), before);
  const run = { drift, outputs: subject.description.outputs.flatMap(({ name }) => [...solver.output(name)]) };
  roughRuns.set(subject, runs.set(sample, run));
  return run;
}

const drift = (subject: Subject, sample: Trial): number => roughRun(subject, sample).drift;

function asymmetry(subject: Subject, sample: Trial, symmetries: Trials["symmetries"]): number {
  const { outputs } = roughRun(subject, sample);
  return Math.max(...symmetries.map((mirrors) => distanceOfImage(subject, sample, outputs, mirrors)));
}

function distanceOfImage(
  subject: Subject,
  sample: Trial,
  plain: readonly number[],
  mirrors: readonly number[],
): number {
  const mirrored = stepped(subject, stirred(subject.description, sample, mirrors));
  const cells = cellsOf(subject.description);
  const imageOf = (cell: number): number =>
    cells.reduceRight((image, count, axis) => {
      const index = Math.floor(cell / cells.slice(0, axis).reduce((a, b) => a * b, 1)) % count;
      return image * count + (mirrors.includes(axis) ? count - 1 - index : index);
    }, 0);
  const names = subject.description.outputs.map(({ name }) => name);
  const images = names.flatMap((name) =>
    [...mirrored.output(name)].map((_, cell, values) => signOf(name, mirrors) * values[imageOf(cell)]),
  );
  return distance(images, plain);
}

/** Infinity if a NaN goes unnoticed, and otherwise how far it changes the outputs that were there. */
function damage(subject: Subject, sample: Trial): number {
  const { description } = subject;
  const solver = started(subject, stirred(description, sample));
  const outputs = (): number[] => description.outputs.flatMap((_, n) => [...solver.read("state", n)]);
  solver.observe();
  const before = outputs();
  solver.advance();
  solver.write(description.solution, 0, solver.read(description.solution, 0).with(-1, NaN));
  try {
    solver.observe();
    return Infinity;
  } catch (error) {
    if (!(error instanceof StateError)) throw error;
    return distance(outputs(), before);
  }
}

function unsettled(subject: Subject, sample: Trial): number {
  const solver = uniform(subject, sample);
  solver.advance(SETTLING_STEPS);
  const { estimates = {} } = solver.observe();
  return Math.max(
    ...Object.entries(sample.settlesOn ?? {}).map(([name, mean]) => Math.abs(estimates[name].mean / mean - 1)),
  );
}

function misshared(subject: Subject, sample: Trial): number {
  const solver = uniform(subject, sample);
  const { kernel, from, into } = sharingOf(subject.description) as Sharing;
  sample.shared?.from.forEach((value, q) => solver.write(from, q, [value]));
  solver.apply(kernel);
  return distance(
    columnsOf(solver, into).map((column) => column[0]),
    sample.shared?.into ?? [],
  );
}

/** The laws that apply to at least one sample. */
export function lawsOf({ axes, ensemble }: SolverDescription, { samples, moments, symmetries }: Trials): Law[] {
  const gridded = axes > 0 ? samples : [];
  const free = gridded.filter(({ conservesOnly }) => !conservesOnly);
  const closed = (ensemble ? samples : gridded).filter(
    ({ conservesOnly, leaks }) => conservesOnly?.length !== 0 && !leaks,
  );
  const law = <T>(
    id: string,
    statement: string,
    tolerance: number,
    cases: readonly T[],
    error: (subject: Subject, item: T) => number,
  ): Law[] =>
    cases.length > 0
      ? [{ id, statement, tolerance, errors: (subject) => cases.map((item) => error(subject, item)) }]
      : [];
  return [
    law(
      "equilibrium",
      "the equilibrium equals that of the definitions, worked out in long floats",
      1e-11,
      samples.filter((sample) => sample.populations),
      (subject, sample) =>
        distance(firstCell(uniform(subject, sample)).slice(0, sample.populations?.length), sample.populations ?? []),
    ),
    law(
      "moments",
      "its sums over the nodes are the fluid's moments",
      1e-12,
      samples.filter((sample) => sample.moments),
      (subject, sample) => {
        const f = firstCell(uniform(subject, sample));
        return distance(
          moments.map(({ weights }) => weights.reduce((sum, weight, q) => sum + weight * f[q], 0)),
          sample.moments ?? [],
        );
      },
    ),
    law(
      "outputs",
      "the outputs of an equilibrium are the state that it was made from",
      1e-10,
      samples.filter(({ outputs }) => Object.keys(outputs).length > 0),
      (subject, sample) => {
        const solver = uniform(subject, sample);
        return distance(
          Object.keys(sample.outputs).map((name) => solver.output(name)[0]),
          Object.values(sample.outputs),
        );
      },
    ),
    law(
      "shares",
      "the collision term of a few plane waves equals the direct sum over their modes",
      1e-12,
      samples.filter((sample) => sample.shared),
      misshared,
    ),
    law("fixed", "a uniform equilibrium is a fixed point of the step", 1e-11, free, (subject, sample) => {
      const solver = uniform(subject, sample);
      const before = firstCell(solver);
      solver.advance(STEPS);
      return distance(firstCell(solver), before);
    }),
    law("conserves", `${ensemble ? "the process" : "a rough periodic flow"} keeps its totals`, 1e-12, closed, drift),
    law(
      "settles",
      "its averages are those of the equilibrium, but for noise and the mesh",
      0.03,
      samples.filter((sample) => sample.settlesOn),
      unsettled,
    ),
    law(
      "symmetric",
      "the mirror image of a flow stays its mirror image",
      1e-10,
      symmetries.length > 0 ? free.slice(0, 1) : [],
      (subject, sample) => asymmetry(subject, sample, symmetries),
    ),
    law("stops", "a NaN is refused, and leaves the last good outputs as they were", 0, samples.slice(0, 1), damage),
  ].flat();
}
