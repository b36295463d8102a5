/** What a user says to start a solver, and the checks that it passes before anything is built or allocated. */
import { openChannel, type Side } from "./channel.js";
import { isTriangular, type Signature, spacingOf, type TimeStepRule } from "./description.js";
import { type Replicas, replicasOf } from "./ensemble.js";
import { checkNames, InputError, type Path, short, unknownName } from "./errors.js";
import { checkSamples, type Given, heldAcross, type Profile, type Profiles, resolveInputs } from "./inputs.js";
import { type Axis, AXIS_NAMES, widthOf } from "./slab.js";

/** A kind of boundary, alone or with the values that hold on it. */
export type Boundary = string | { readonly type: string; readonly [input: string]: Profile | string };
export type Boundaries = Boundary | { readonly low: Boundary; readonly high: Boundary };
type ByAxis<T> = { readonly [axis in (typeof AXIS_NAMES)[number]]?: T };

type Extent = Partial<Axis> & Pick<Axis, "cells">;

export interface Setup {
  /** An axis starts at 0 unless told. Without `to`, its cells are as wide as those of another axis, or else 1; under a map its length is 1. */
  readonly grid?: ByAxis<Extent>;
  readonly parameters?: Profiles;
  readonly initial?: Profiles;
  /** Periodic where left out, unless the model has another usual kind. */
  readonly boundaries?: ByAxis<Boundaries>;
  readonly time?: { readonly start?: number; readonly cfl?: number; readonly dt?: number | ((t: number) => number) };
}

/** A setup that has passed its checks, with every default filled in. */
export interface Problem {
  readonly axes: readonly Axis[];
  readonly parameters: readonly Given[];
  readonly initial: readonly Given[];
  /** Low x, high x, low y, and so on. */
  readonly sides: readonly Side[];
  readonly start: number;
  /** Infinite where the kernels set the pace, and then `cfl` says how. */
  readonly dt: number;
  readonly cfl?: number;
  /** Where the step is a function of the time at its start. It refuses one that is unstable. */
  readonly dtAt?: (t: number) => number;
  readonly replicas?: Replicas;
}

/** Along one axis. */
const MOST_CELLS = 2 ** 31 - 1;

export function checkSetup(signature: Signature, setup: Setup): Problem {
  checkNames("key", setup, ["grid", "parameters", "initial", "boundaries", "time"], []);
  const axes = checkGrid(signature, setup.grid ?? {});
  const time = checkTime(signature.timeStep, axes, setup.time ?? {});
  const parameters = resolveInputs("parameter", signature.parameters, setup.parameters ?? {}, ["parameters"]);
  const initial = resolveInputs(
    "initial field",
    signature.inputs.filter(({ onBoundary }) => !onBoundary),
    setup.initial ?? {},
    ["initial"],
  );
  // Only the kernels know where a mapped grid lies, so there a function is checked when it is laid.
  for (const given of [...parameters, ...initial])
    if (!signature.mapped || typeof given.profile !== "function") checkSamples(given, axes, time.start);

  checkNames("axis", setup.boundaries ?? {}, AXIS_NAMES.slice(0, axes.length), ["boundaries"]);
  const named = axes.flatMap(({ cells }, axis) => {
    const [both, path] = [
      setup.boundaries?.[AXIS_NAMES[axis]] ?? signature.usualBoundary ?? "periodic",
      ["boundaries", AXIS_NAMES[axis]],
    ];
    const apart = typeof both === "object" && !("type" in both);
    if (apart) checkNames("key", both, ["low", "high", "type"], path);
    const pair = (["low", "high"] as const).map((end) =>
      apart
        ? checkSide(signature, both[end], axis, initial, [...path, end])
        : checkSide(signature, both, axis, initial, path),
    );
    const periodic = pair.filter(({ kind }) => kind === "periodic").length;
    if (periodic === 1) throw new InputError("an axis is periodic at both ends or at neither", path);
    if (periodic === 0 && cells < signature.ghosts) {
      throw new InputError(`an axis that is not periodic needs at least ${signature.ghosts} cells`, [
        "grid",
        AXIS_NAMES[axis],
        "cells",
      ]);
    }
    if (periodic === 2 && axis === 0 && cells % 2 === 1 && axes[1]?.cells > 1 && isTriangular(signature.timeStep)) {
      throw new InputError("a triangular lattice closes only on an even number of columns", ["grid", "x", "cells"]);
    }
    return pair;
  });
  const sides = openChannel(
    signature,
    named,
    initial,
    (axis) => checkSide(signature, "inflow", axis, initial, ["boundaries", AXIS_NAMES[axis]]).values,
  );
  // A boundary's functions need only hold on the boundary, and are checked when they are laid there.
  for (const given of sides.flatMap(({ values }) => values))
    if (typeof given.profile !== "function") checkSamples(given, [], time.start);
  const { ensemble } = signature;
  return { axes, parameters, initial, sides, ...time, replicas: ensemble && replicasOf(ensemble, parameters) };
}

/** What a team shares out: the grid, or the replicas as a line of length 1, so that totals are means over them. */
export function sharedAxes({ axes, replicas }: Problem): readonly Axis[] {
  return replicas ? [{ from: 0, to: 1, cells: replicas.count }] : axes;
}

export function checkGrid(
  { axes: most, timeStep, mapped }: Pick<Signature, "axes" | "timeStep" | "mapped">,
  grid: ByAxis<Extent>,
): Axis[] {
  checkNames("axis", grid, AXIS_NAMES, ["grid"]);
  const names = AXIS_NAMES.filter((name) => grid[name] !== undefined);
  if (names.length === 0 && most > 0)
    throw new InputError("the grid needs an axis, such as x: { from: 0, to: 1, cells: 100 }", ["grid"]);
  if (mapped && names.length < most) throw new InputError(`this solver's map needs a grid of ${most} axes`, ["grid"]);
  const spacing = spacingOf(timeStep);
  const links = names.map((name, position) => {
    const [{ from = 0, to, cells }, path] = [grid[name] as Extent, ["grid", name]];
    if (name !== AXIS_NAMES[position])
      throw new InputError(`a grid with ${name} needs ${AXIS_NAMES[position]} as well; a single axis is x`, path);
    if (position >= most)
      throw new InputError(
        most === 0 ? "this solver takes no grid" : `this solver's grid ends with the axis ${AXIS_NAMES[most - 1]}`,
        path,
      );
    if (!Number.isInteger(cells) || cells < 1 || cells > MOST_CELLS)
      throw new InputError(`cells must be a whole number from 1 to ${MOST_CELLS}, not ${cells}`, [...path, "cells"]);
    if (!(from < (to ?? Infinity) && Number.isFinite((to ?? 0) - from)))
      throw new InputError(`from (${from}) must be below to (${to}), and both finite`, path);
    return to === undefined ? undefined : (to - from) / cells / spacing[position];
  });
  const link = links.find(Boolean) ?? 1;
  return names.map((name, position) => {
    const { from = 0, cells, to: given } = grid[name] as Extent;
    const fitting = from + (mapped ? 1 : cells * link * spacing[position]);
    // An extent with √3 in it may have been typed to six digits.
    if (
      timeStep.kind === "lattice" &&
      Math.abs((links[position] ?? link) / link - 1) > (isTriangular(timeStep) ? 1e-5 : 1e-9)
    ) {
      const rule = isTriangular(timeStep)
        ? "a triangular lattice needs dx = sqrt(3)/2 dy"
        : "a lattice needs cells of equal sides";
      throw new InputError(`${rule}, so to must be ${fitting}; or leave it out`, ["grid", name, "to"]);
    }
    return { from, to: given ?? fitting, cells };
  });
}

function checkSide(
  { boundaries, inputs }: Signature,
  boundary: Boundary | undefined,
  axis: number,
  initial: readonly Given[],
  path: Path,
): Side {
  if (boundary === undefined) throw new InputError(`the ${path.at(-1)} end has no boundary`, path);
  const { type: kind, ...profiles } = typeof boundary === "string" ? { type: boundary } : boundary;
  const kinds = ["periodic", ...Object.keys(boundaries)];
  if (!kinds.includes(kind)) throw new InputError(unknownName("boundary", String(kind), kinds), path);
  const { inputs: names = [], inherits = false, slides = false, refusal = undefined } = boundaries[kind] ?? {};
  if (refusal) throw new InputError(refusal, path);
  const settable = inputs
    .filter(({ name }) => names.includes(name))
    .map((input) =>
      slides && input.name === `u${AXIS_NAMES[axis]}` ? heldAcross(kind, boundaries[kind], input) : input,
    );
  const inherited = initial.filter(({ input }) => inherits === true || (inherits && inherits.includes(input.name)));
  const values = resolveInputs(`${kind} value`, settable, profiles as Profiles, path, inherited);
  const { sameAs = kind, holds = {} } = boundaries[kind] ?? {};
  for (const input of inputs) if (input.name in holds) values.push({ input, profile: holds[input.name], path });
  return { kind: sameAs, rule: sameAs, values, driven: Object.values(profiles).some((profile) => profile !== 0) };
}

function checkTime(
  rule: TimeStepRule,
  axes: readonly Axis[],
  time: NonNullable<Setup["time"]>,
): Pick<Problem, "start" | "dt" | "cfl" | "dtAt"> {
  checkNames("key", time, ["start", "cfl", "dt"], ["time"]);
  const { start = rule.kind === "expansion" ? 1 : 0, cfl, dt } = time;
  if (!Number.isFinite(start) || (rule.kind === "expansion" && start <= 0)) {
    throw new InputError(`start must be finite, and above 0 in an expanding system; it is ${start}`, ["time", "start"]);
  }
  if (cfl !== undefined && dt !== undefined) throw new InputError("give cfl or dt, not both", ["time", "dt"]);
  if (typeof dt === "function") {
    if (rule.kind === "lattice") throw new InputError("the lattice sets the time step; leave dt out", ["time", "dt"]);
    const dtAt = (t: number): number => {
      try {
        const step = checkTime(rule, axes, { start: t, dt: dt(t) }).dt;
        if (t + step > t) return step;
        throw new InputError(`a step of ${step} is too short to move the time on`);
      } catch (error) {
        throw error instanceof InputError
          ? new InputError(`at t = ${short(t)}, ${error.message}`, ["time", "dt"])
          : error;
      }
    };
    return { start, dt: dtAt(start), dtAt };
  }
  const [key, widths] = [cfl === undefined ? "dt" : "cfl", axes.map(widthOf)];
  if (rule.kind === "lattice") {
    const step = widths[0] / spacingOf(rule)[0] / (rule.speed ?? 1);
    if (Math.abs((dt ?? (cfl ?? 1) * step) / step - 1) < 1e-9) return { start, dt: step };
    throw new InputError(`the lattice sets the time step, ${step}; leave ${key} out`, ["time", key]);
  }
  if (rule.kind === "free") {
    const step = dt ?? rule.dt;
    if (cfl === undefined && step > 0 && step < Infinity) return { start, dt: step };
    throw new InputError("without a grid there is no cfl, and dt must be a finite number above 0", ["time", key]);
  }
  if (rule.kind === "paced") {
    const [value, limit] = dt === undefined ? [cfl ?? rule.cfl, rule.limit] : [dt, Number.MAX_VALUE];
    if (value > 0 && value <= limit) return dt === undefined ? { start, dt: Infinity, cfl: value } : { start, dt };
    const [name, most] = dt === undefined ? ["cfl", `, for stability, at most ${limit}`] : ["dt", " finite"];
    throw new InputError(`${name} must be above 0 and${most}; it is ${value}`, ["time", name]);
  }
  const unit = (rule.kind === "expansion" ? start : 1 / widths.reduce((sum, width) => sum + 1 / width, 0)) / rule.rate;
  const step = dt ?? (cfl === undefined ? Math.min(rule.cfl * unit, rule.longest ?? Infinity) : cfl * unit);
  if (!(step > 0 && step <= rule.limit * unit * (1 + 1e-12))) {
    const limit = key === "cfl" ? rule.limit : Number((rule.limit * unit).toPrecision(6));
    throw new InputError(`${key} must be above 0 and, for stability, at most ${limit}; it is ${cfl ?? dt}`, [
      "time",
      key,
    ]);
  }
  return { start, dt: step };
}
