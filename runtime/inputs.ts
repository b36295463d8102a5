/** The values that users give: their defaults, their limits, and how they get onto the grid. */
import type { BoundaryKind, Input } from "./description.js";
import { checkNames, describePosition, InputError, type Path, short } from "./errors.js";
import { type Axis, centreOf, type Region, type Slab } from "./slab.js";

/** A number, or a function of position. One that declares all four arguments is evaluated anew at every stage. */
export type Profile = number | ((x: number, y: number, z: number, t: number) => number);
export type Profiles = Readonly<Record<string, Profile | undefined>>;

/** A profile from a table, which needs to know the cell that it is laid in. Its indices are those in the whole grid. */
export interface TabulatedProfile {
  (x: number, y: number, z: number): number;
  inCell(indices: readonly number[], position: readonly number[]): number;
}

export const tableBehind = (profile: Profile | undefined): TabulatedProfile | undefined =>
  typeof profile === "function" && "inCell" in profile ? (profile as TabulatedProfile) : undefined;

export interface Given {
  readonly input: Input;
  /** Nothing, if an alternative stands in for it. */
  readonly profile: Profile | undefined;
  readonly path: Path;
}

/** A value, and the cells in which this member lays it, if it has any. */
export type Laid = readonly [Given, Region | undefined];

export function dependsOnTime(profile: Profile | undefined): boolean {
  return typeof profile === "function" && profile.length >= 4;
}

/** A profile for each input, in order: the user's, or else the inherited one, or else the default. */
export function resolveInputs(
  what: string,
  inputs: readonly Input[],
  profiles: Profiles,
  path: Path,
  inherited: readonly Given[] = [],
): Given[] {
  checkNames(
    what,
    profiles,
    inputs.map(({ name }) => name),
    path,
  );
  return inputs.map((input) => {
    const { name, insteadOf } = input;
    const rival = inputs.find(
      (other) => (other.insteadOf === name || other.name === insteadOf) && profiles[other.name] !== undefined,
    );
    const given = { input, profile: profiles[name], path: [...path, name] };
    if (input.refusal && given.profile !== undefined) throw new InputError(input.refusal, given.path);
    if (given.profile !== undefined && rival)
      throw new InputError(`give ${name} or ${rival.name}, not both`, given.path);
    if (input.uniform && typeof given.profile === "function")
      throw new InputError(`${name} must be one number, which depends on neither position nor time`, given.path);
    if (given.profile !== undefined || rival || input.refusal) return given;
    const heritage = inherited.find((other) => other.input.name === name);
    if (heritage) return heritage;
    if (input.default === undefined && !insteadOf && !input.optional)
      throw new InputError(`the ${what} ${name} is missing: ${input.meaning}`, path);
    return { ...given, profile: input.default };
  });
}

/** The velocity across a boundary that slides. */
export function heldAcross(kind: string, { slides }: BoundaryKind, input: Input): Input {
  return { ...input, zeroBecause: typeof slides === "string" ? slides : `a ${kind} moves only along itself` };
}

function admits({ above, atLeast, atMost, whole, mayBeInfinite, zeroBecause }: Input, value: number): boolean {
  if (zeroBecause !== undefined) return value === 0;
  const within = value > (above ?? -Infinity) && value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  return within && (whole ? Number.isInteger(value) : value < Infinity || mayBeInfinite === true);
}

export function requirementOf({ above, atLeast, atMost, whole, mayBeInfinite, zeroBecause }: Input): string {
  if (zeroBecause !== undefined) return `must be 0, because ${zeroBecause}`;
  const upper = atMost === undefined ? "up" : `to ${atMost}`;
  const bound =
    above !== undefined
      ? ` above ${above}${atMost === undefined ? "" : ` and at most ${atMost}`}`
      : atLeast !== undefined
        ? ` from ${atLeast} ${upper}`
        : "";
  return `must be a ${whole ? "whole " : mayBeInfinite ? "" : "finite "}number${bound}`;
}

/** Enough to catch nearly every wrong profile before any work. Laying it on the grid checks the other cells. */
const SAMPLES = 4096;

export function checkSamples({ input, profile, path }: Given, axes: readonly Axis[], time: number): void {
  if (profile === undefined) return;
  const check = (position: readonly number[]): void => {
    const [x = 0, y = 0, z = 0] = position;
    const value: unknown = typeof profile === "function" ? profile(x, y, z, time) : profile;
    if (typeof value === "number" && admits(input, value)) return;
    const place = position.length > 0 ? ` at ${describePosition(position)}` : "";
    throw new InputError(
      `${input.name} ${requirementOf(input)}, but is ${typeof value === "number" ? short(value) : String(value)}${place}`,
      path,
    );
  };
  const visit = (position: readonly number[]): void => {
    const axis = axes.at(position.length);
    if (!axis || typeof profile !== "function") return check(position);
    const skip = Math.ceil(axis.cells / SAMPLES ** (1 / axes.length));
    for (let i = 0; i < axis.cells; i += skip) visit([...position, centreOf(axis, i)]);
  };
  visit([]);
}

/**
 * Lays a profile on a region of one component. The call returns the first cell with a refused value, or -1.
 * @param positions The field of that name, on a mapped grid.
 */
export function bindProfile(
  { input, profile }: Given,
  target: Float64Array,
  slab: Slab,
  region: Region,
  clock: Float64Array,
  positions?: Float64Array,
): () => number {
  const [rows, xs, ys, zs] = [
    slab.rows(region),
    slab.centres(0, region),
    slab.centres(1, region),
    slab.centres(2, region),
  ];
  const [rises, table] = [slab.rises(region), tableBehind(profile)];
  const mapped = (axis: number, cell: number): number | undefined =>
    axis < slab.axes.length ? positions?.[axis * slab.stride + cell] : undefined;
  return () => {
    for (let row = 0; row < rows.length; row++) {
      const first = rows[row];
      if (typeof profile !== "function") {
        target.fill(profile ?? NaN, first, first + xs.length);
        continue;
      }
      for (let i = 0; i < xs.length; i++) {
        const x = mapped(0, first + i) ?? xs[i];
        const y = mapped(1, first + i) ?? ys[row % ys.length] + rises[i];
        const z = mapped(2, first + i) ?? zs[Math.floor(row / ys.length)];
        target[first + i] = table ? table.inCell(slab.indicesOf(first + i), [x, y, z]) : profile(x, y, z, clock[0]);
        if (!admits(input, target[first + i])) return first + i;
      }
    }
    return -1;
  };
}

/** The same for a profile in x, vx and vy, which fills a component for each velocity. */
export function bindNodalProfile(
  { input, profile }: Given,
  speeds: readonly number[],
  target: Float64Array,
  slab: Slab,
  region: Region,
  clock: Float64Array,
): () => number {
  const [[first], xs, table] = [slab.rows(region), slab.centres(0, region), tableBehind(profile)];
  return () => {
    for (let q = 0; q < speeds.length ** 2; q++) {
      for (let i = 0; i < xs.length; i++) {
        const varies = typeof profile === "function";
        const vx = speeds[q % speeds.length];
        const vy = speeds[Math.floor(q / speeds.length)];
        const value = table
          ? table.inCell(slab.indicesOf(first + i), [xs[i], vx, vy])
          : varies
            ? profile(xs[i], vx, vy, clock[0])
            : profile;
        target[q * slab.stride + first + i] = value ?? NaN;
        if (varies && !admits(input, value as number)) return first + i;
      }
    }
    return -1;
  };
}
