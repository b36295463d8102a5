/** What a solver does, as data to hold against another back end or an earlier record. */
import { InputError, StateError } from "../errors.js";
import type { Setup } from "../setup.js";
import { columnsOf, firstCell, stepped, uniform } from "./flows.js";
import type { Subject, Trials } from "./trial.js";

const SCRAMBLES = 40;

/** What a solver makes of states that are mostly impossible: flows at ever higher speeds, and scrambled populations. */
export function verdictsOf(subject: Subject, { samples: [sample] }: Trials): string[] {
  const verdict = (attempt: () => void): string => {
    try {
      attempt();
      return "accepted";
    } catch (error) {
      if (!(error instanceof StateError || error instanceof InputError)) throw error;
      return error.message;
    }
  };
  const moving = Object.keys(sample.initial).filter((name) => /^u[xyz]$/.test(name) && sample.initial[name] !== 0);
  const fast = [0.35, 0.45, 0.6, 0.75, 1.1].map((speed) => {
    const initial = { ...sample.initial, ...Object.fromEntries(moving.map((name) => [name, speed])) };
    return verdict(() => uniform(subject, { ...sample, initial }));
  });
  const { solution } = subject.description;
  const solver = uniform(subject, sample);
  const equilibrium = firstCell(solver);
  const scrambled = Array.from({ length: SCRAMBLES }, (_, seed) => {
    equilibrium.forEach((value, q) =>
      solver.write(solution, q, [value * (1 + 0.5 * seed * Math.sin(seed + (seed + 1) * q * q))]),
    );
    return verdict(() => solver.observe());
  });
  return [...fast, ...scrambled];
}

export interface Snapshot {
  /** Every component of every field, and the asinh of every output, so that a huge one does not hide the others. */
  readonly cells: Readonly<Record<string, readonly number[]>>;
  readonly totals: readonly number[];
}

/** All that a solver holds after a few steps, the last with any mending, and a sweep of each kernel that only fills a field of its own. */
export function snapshotOf(subject: Subject, setup: Setup): Snapshot {
  const { kernels, fields, step, solution, outputs } = subject.description;
  const flagged: number[] = [];
  const solver = stepped(subject, setup, flagged);
  if (step.some(({ kind }) => kind === "repeat")) {
    // Both ends of every other row.
    const rows = [...solver.slab.rows()].filter((_, n) => n % 2 === 0);
    flagged.push(...rows.flatMap((row) => [row, row + solver.slab.interior.count[0] - 1]));
    solver.advance();
  }
  const stepping = step.flatMap((action) => ("kernel" in action ? kernels[action.kernel].fields : []));
  const own = Object.keys(fields).filter((field) => !stepping.includes(field));
  for (const [name, kernel] of Object.entries(kernels))
    if (kernel.fields.some((field) => own.includes(field))) solver.apply(name);
  const cells = Object.fromEntries(
    [solution, ...own].map((field) => [field, columnsOf(solver, field).flatMap((column) => [...column])]),
  );
  const tabled = subject.description.ensemble ? Object.values(solver.table()).flat() : [];
  const loads = Object.values(solver.observe().walls ?? {}).flatMap(({ faces, sums }) => [
    ...Object.values(faces).flat(),
    ...Object.values(sums),
  ]);
  const reported = [...outputs.flatMap(({ name }) => [...solver.output(name)]), ...tabled, ...loads];
  return {
    cells: { ...cells, outputs: reported.map(Math.asinh) },
    totals: Object.values(solver.observe().totals),
  };
}
