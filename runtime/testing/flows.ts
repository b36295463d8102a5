/** The small flows on which a solver is tried. */
import { type SolverDescription, spacingOf } from "../description.js";
import type { Profile } from "../inputs.js";
import type { Boundary, Setup } from "../setup.js";
import { AXIS_NAMES } from "../slab.js";
import type { Solver } from "../solver.js";
import { rigged } from "./rig.js";
import type { Subject, Trial, Trials } from "./trial.js";

const CELLS = [6, 4, 3];
/** An axis with boundaries must be able to fill its ghosts. */
export const cellsOf = ({ axes, ghosts }: SolverDescription): number[] =>
  CELLS.slice(0, axes).map((count) => Math.max(count, ghosts));
export const STEPS = 2;

const gridOf = (cells: readonly number[], extent: Trial["extent"]): Setup["grid"] =>
  Object.fromEntries(cells.map((count, axis) => [AXIS_NAMES[axis], { ...extent, cells: count }]));
export const columnsOf = (solver: Solver, field: string): Float64Array[] =>
  Array.from({ length: solver.description.fields[field] }, (_, q) => solver.read(field, q));
export const firstCell = (solver: Solver): number[] =>
  columnsOf(solver, solver.description.solution).map((column) => column[0]);

export function uniform({ description, createSolver }: Subject, { initial, parameters, extent, start }: Trial): Solver {
  return createSolver({
    grid: gridOf(CELLS.slice(0, description.axes).fill(1), extent),
    initial,
    parameters,
    time: { start },
  });
}

/** The sample with each value lowered a little from cell to cell, seen in mirrors across the given axes. */
export function stirred(description: SolverDescription, sample: Trial, mirrors: readonly number[] = []): Setup {
  const { axes, varying, timeStep } = description;
  const cells = cellsOf(description);
  const spacing = spacingOf(timeStep);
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
    time: { start: sample.start },
    parameters: stir(sample.parameters, (name) => varying.includes(name)),
  };
}

/** A name such as `uy` or `stressXY` ends in the axes whose mirrors change its sign. */
export function signOf(name: string, mirrors: readonly number[]): number {
  const [axes] = /(?<=^u)[xyz]$|[XYZ]*$/.exec(name) ?? [""];
  return (-1) ** [...axes.toLowerCase()].filter((axis) => mirrors.includes("xyz".indexOf(axis))).length;
}

export function started(subject: Subject, setup: Setup, flagged: readonly number[] = []): Solver {
  return subject.createSolver(setup, rigged(subject, flagged));
}

export function stepped(subject: Subject, setup: Setup, flagged?: readonly number[]): Solver {
  const solver = started(subject, setup, flagged);
  solver.advance(STEPS);
  return solver;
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
