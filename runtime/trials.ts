/** Trials of a solver against values that were worked out elsewhere, and against laws that any right solver obeys. */
import { type SolverDescription, spacingOf } from "./description.js";
import { InputError, StateError } from "./errors.js";
import type { Profile } from "./inputs.js";
import type { Boundary, Setup } from "./setup.js";
import type { Shares } from "./shares.js";
import { AXIS_NAMES } from "./slab.js";
import type { Solver } from "./solver.js";

/** A uniform state, with what the model's definitions give for it. */
export interface Trial<Value = number> {
  readonly initial: Readonly<Record<string, number>>;
  readonly parameters: Readonly<Record<string, number>>;
  readonly outputs: Readonly<Record<string, Value>>;
  /** The first components of the solution. */
  readonly populations?: readonly Value[];
  readonly moments?: readonly Value[];
  /** By how much its values may differ from cell to cell in a rough flow; 0.02 unless given. */
  readonly roughness?: number;
  /** An input that stays uniform there. */
  readonly unstirred?: string;
  /** An input to set to 1 in scattered cells, such as `obstacle`. */
  readonly scattered?: string;
  /** Forces or obstacles act on it, so it has no fixed point and no symmetry, and conserves only these totals. */
  readonly conservesOnly?: readonly string[];
  /** The bounds of every axis of a mapped grid. */
  readonly extent?: { readonly from: number; readonly to: number };
  /** The kind of boundary around it in a rough flow, if it is not periodic. */
  readonly within?: string;
  /** Values for the boundaries, where arbitrary ones will not do. */
  readonly onBoundary?: Readonly<Record<string, number>>;
  /** Kinds of boundary that do not fit its grid. */
  readonly without?: readonly string[];
  /** It is a fixed point, but the scheme or the grid conserves nothing. */
  readonly leaks?: boolean;
  /** In a solver whose cells are shared out: the values of one cell, and the sum of the parts that they give. */
  readonly shared?: { readonly from: readonly number[]; readonly into: readonly number[] };
  /** In a random process: the means that outputs settle on within `SETTLING_STEPS`. */
  readonly settlesOn?: Readonly<Record<string, number>>;
}

export interface Trials {
  readonly samples: readonly Trial[];
  readonly moments: readonly { readonly name: string; readonly weights: readonly number[] }[];
  readonly symmetries: readonly (readonly number[])[];
}

export interface Subject {
  readonly description: SolverDescription;
  createSolver(setup: Setup): Solver;
}

export interface Law {
  readonly id: string;
  readonly statement: string;
  readonly tolerance: number;
  /** One for each sample that the law applies to. */
  errors(subject: Subject): number[];
}

const CELLS = [6, 4, 3];
/** An axis with boundaries must be able to fill its ghosts. */
const cellsOf = ({ axes, ghosts }: SolverDescription): number[] =>
  CELLS.slice(0, axes).map((count) => Math.max(count, ghosts));
const STEPS = 2;
const SCRAMBLES = 40;
const SETTLING_STEPS = 100;

/** The largest difference, over the largest expected value. It is NaN if any value is. */
export function distance(found: ArrayLike<number>, expected: ArrayLike<number>): number {
  let [difference, size] = [found.length === expected.length ? 0 : NaN, 0];
  for (let n = 0; n < expected.length; n++) {
    [difference, size] = [
      Math.max(difference, Math.abs(found[n] - expected[n])),
      Math.max(size, Math.abs(expected[n])),
    ];
  }
  return difference / (size || 1);
}

const gridOf = (cells: readonly number[], extent: Trial["extent"]): Setup["grid"] =>
  Object.fromEntries(cells.map((count, axis) => [AXIS_NAMES[axis], { ...extent, cells: count }]));
const columnsOf = (solver: Solver, field: string): Float64Array[] =>
  Array.from({ length: solver.description.fields[field] }, (_, q) => solver.read(field, q));
const firstCell = (solver: Solver): number[] =>
  columnsOf(solver, solver.description.solution).map((column) => column[0]);

function uniform({ description, createSolver }: Subject, { initial, parameters, extent }: Trial): Solver {
  return createSolver({ grid: gridOf(CELLS.slice(0, description.axes).fill(1), extent), initial, parameters });
}

/** The sample with each value lowered a little from cell to cell, seen in mirrors across the given axes. */
function stirred(description: SolverDescription, sample: Trial, mirrors: readonly number[] = []): Setup {
  const { axes, varying, timeStep } = description;
  const [cells, spacing] = [cellsOf(description), spacingOf(timeStep)];
  const noise = (seed: number, ...at: number[]): number =>
    Math.sin(
      at.reduce(
        (phase, x, axis) =>
          phase + (1.7 + axis + seed) * (mirrors.includes(axis) ? cells[axis] * spacing[axis] - x : x) ** 2,
        seed,
      ),
    ) ** 2;
  const stir = (values: Trial["initial"], wanted: (name: string) => boolean): Record<string, Profile> =>
    Object.fromEntries(
      Object.entries(values).map(([name, value], seed): [string, Profile] => [
        name,
        wanted(name)
          ? (x, y, z) => signOf(name, mirrors) * value * (1 - (sample.roughness ?? 0.02) * noise(seed, x, y, z))
          : value,
      ]),
    );
  const initial = stir(sample.initial, (name) => name !== sample.unstirred);
  if (sample.scattered) initial[sample.scattered] = (x, y, z) => Number(noise(9, x, y, z) > 0.8);
  return {
    grid: gridOf(cells, sample.extent),
    ...(sample.within && {
      boundaries: Object.fromEntries(
        AXIS_NAMES.slice(0, axes).map((axis) => [axis, { type: sample.within as string, ...sample.onBoundary }]),
      ),
    }),
    initial,
    parameters: stir(sample.parameters, (name) => varying.includes(name)),
  };
}

/** A name such as `uy` or `stressXY` ends in the axes whose mirrors change its sign. */
function signOf(name: string, mirrors: readonly number[]): number {
  const [axes] = /(?<=^u)[xyz]$|[XYZ]*$/.exec(name) ?? [""];
  return (-1) ** [...axes.toLowerCase()].filter((axis) => mirrors.includes("xyz".indexOf(axis))).length;
}

/** All shares run the same code, so flows take two of them. The law `shares` tries the whole sum. */
function started({ createSolver }: Subject, setup: Setup): Solver {
  const solver = createSolver(setup);
  solver.shares?.thinTo(2);
  return solver;
}

function stepped(subject: Subject, setup: Setup): Solver {
  const solver = started(subject, setup);
  solver.advance(STEPS);
  return solver;
}

function drift(subject: Subject, sample: Trial): number {
  const solver = started(subject, stirred(subject.description, sample));
  const totals = (): number[] =>
    Object.entries(solver.observe().totals).flatMap(([name, total]) =>
      (sample.conservesOnly?.includes(name) ?? true) ? [total] : [],
    );
  const before = totals();
  solver.advance(STEPS);
  return distance(totals(), before);
}

function asymmetry(subject: Subject, sample: Trial, symmetries: Trials["symmetries"]): number {
  const plain = stepped(subject, stirred(subject.description, sample));
  return Math.max(...symmetries.map((mirrors) => distanceOfImage(subject, sample, plain, mirrors)));
}

function distanceOfImage(subject: Subject, sample: Trial, plain: Solver, mirrors: readonly number[]): number {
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
  return distance(
    images,
    names.flatMap((name) => [...plain.output(name)]),
  );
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
  const { kernel, from, into } = (solver.shares as Shares).action;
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

/** Every sample as a rough periodic flow, and the first one again within each kind of boundary and in channels. */
export function scenariosOf(description: SolverDescription, { samples }: Trials): Setup[] {
  const walls = Object.entries(description.boundaries).filter(
    ([type, { refusal }]) => !refusal && description.axes > 0 && !samples[0].without?.includes(type),
  );
  const within = walls.flatMap(([type, { inputs, inherits, slides, switch: other }]): Setup[] => {
    const isSet = (name: string): boolean =>
      !(inherits === true || (inherits && inherits.includes(name))) &&
      description.inputs.some(
        (input) =>
          input.name === name && input.zeroBecause === undefined && !inputs.includes(input.insteadOf as string),
      );
    // A grid of velocities holds only states like the sample's.
    const valueOf = (name: string, n: number): number =>
      samples[0].onBoundary?.[name] ??
      (description.nodes ? (samples[0].initial[name] ?? 1) * (1 - 0.02 * (n + 1)) : 0.01 * (n + 1));
    const across = (axis: string): Exclude<Boundary, string> => ({
      type,
      ...Object.fromEntries(
        inputs.filter(isSet).map((name, n) => [name, slides && name === `u${axis}` ? 0 : valueOf(name, n)]),
      ),
    });
    return [{}, ...(other ? [{ [other]: 1 }] : [])].map((more) => ({
      ...stirred(description, samples[0]),
      boundaries: Object.fromEntries(
        AXIS_NAMES.slice(0, description.axes).map((axis) => [axis, { ...across(axis), ...more }]),
      ),
    }));
  });
  const channels = channelsOf(description).map((boundaries) => ({ ...stirred(description, samples[0]), boundaries }));
  return [...samples.map((sample) => stirred(description, sample)), ...within, ...channels];
}

/** A stream each way along each axis, between walls at rest where the solver has any. */
function channelsOf({ axes, channel, boundaries: { wall } }: SolverDescription): Setup["boundaries"][] {
  const names = AXIS_NAMES.slice(0, channel ? axes : 0);
  const around = Object.fromEntries(names.map((axis) => [axis, wall && !wall.refusal ? "wall" : "periodic"]));
  return names.flatMap((axis) => [
    { ...around, [axis]: { low: { type: "inflow", [`u${axis}`]: 0.05 }, high: "outflow" } },
    { ...around, [axis]: { low: "outflow", high: { type: "inflow", [`u${axis}`]: -0.05 } } },
  ]);
}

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
  const [solver, { solution }] = [uniform(subject, sample), subject.description];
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
  const [solver, { kernels, fields, step, solution, outputs }] = [stepped(subject, setup), subject.description];
  if (step.some(({ kind }) => kind === "repeat")) {
    // Both ends of every other row.
    const rows = [...solver.slab.rows()].filter((_, n) => n % 2 === 0);
    solver.actions.flagged = rows.flatMap((row) => [row, row + solver.slab.interior.count[0] - 1]);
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
