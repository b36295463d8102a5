/** Recognises a case as uniform gases between membranes across x, so that exact solutions can be drawn beside it. */
import type { Given, Profile } from "../../runtime/inputs.js";
import type { Problem } from "../../runtime/setup.js";
import { centreOf } from "../../runtime/slab.js";
import { range } from "../algebra/lists.js";
import type { Reference } from "./reference.js";

/** NaN for an input that was not given. */
export function valueAt(
  list: readonly Given[],
  name: string,
  [x = 0, y = 0, z = 0]: readonly number[],
  t: number,
): number {
  const profile = list.find(({ input }) => input.name === name)?.profile ?? NaN;
  return typeof profile === "number" ? profile : profile(x, y, z, t);
}

/**
 * A kinetic model's limits, of which one is its solution if the time between collisions is 0 or infinite.
 * @param times The parameters that may set that time. A lattice has none that reaches a limit.
 */
export function asLimits(references: readonly Reference[], { parameters }: Problem, ...times: string[]): Reference[] {
  const is = (value: number): boolean =>
    parameters.some(({ input, profile }) => times.includes(input.name) && profile === value);
  return references.map((reference) => ({ ...reference, holds: is(reference.name === "ballistic" ? Infinity : 0) }));
}

export interface Membrane {
  readonly x: number;
  /** The initial fields on each side, by name. */
  readonly left: (name: string) => number;
  readonly right: (name: string) => number;
}

/** Tubes that are thicker than this are not searched for variation across them, and get no reference. */
const MOST_LINES = 16;
const MOST_MEMBRANES = 16;

/** None, if the case is of another kind. */
function membranesOf({ axes: [axis, ...across], sides, initial, start }: Problem): Membrane[] {
  const lines = across.reduce<number[][]>(
    (places, other) =>
      places.flatMap((place) =>
        range(Math.min(other.cells, MOST_LINES + 1)).map((j) => [...place, centreOf(other, j)]),
      ),
    [[]],
  );
  const plain = sides.every(({ kind, driven }, side) => !driven && (side < 2 || kind === "periodic"));
  if (!axis || !plain || lines.length > MOST_LINES) return [];

  const fieldsAt =
    (i: number, line: readonly number[] = lines[0]): Membrane["left"] =>
    (name) =>
      valueAt(initial, name, [centreOf(axis, i), ...line], start);
  const same = (a: Membrane["left"], b: Membrane["left"]): boolean =>
    initial.every(({ input: { name } }) => Object.is(a(name) + 0, b(name) + 0));
  const cells = range(axis.cells);
  const jumps = cells.filter((i) => i > 0 && !same(fieldsAt(i - 1), fieldsAt(i)));
  const seam = sides[0].kind === "periodic" && !same(fieldsAt(0), fieldsAt(axis.cells - 1));
  if (
    seam ||
    jumps.length > MOST_MEMBRANES ||
    !lines.every((line) => cells.every((i) => same(fieldsAt(i), fieldsAt(i, line))))
  )
    return [];
  return jumps.map((i) => ({ x: centreOf(axis, i - 0.5), left: fieldsAt(i - 1), right: fieldsAt(i) }));
}

export interface Similarity {
  /** The speed that none of its waves exceeds. */
  readonly reach: number;
  /** The outputs at x/t. */
  at(w: number): Readonly<Record<string, number>>;
}

/**
 * The solutions of all membranes as one, unless a wave has reached an end or met that from the next membrane.
 * It holds for a model of a perfect fluid. Others pass it through `asLimits`.
 */
export function tubeReference(
  name: string,
  problem: Problem,
  end: number,
  solve: (membrane: Membrane) => Similarity | undefined,
): Reference[] {
  const [
    membranes,
    {
      start,
      axes: [axis],
    },
  ] = [membranesOf(problem), problem];
  const solutions = membranes.flatMap((membrane) => solve(membrane) ?? []);
  if (solutions.length === 0 || solutions.length < membranes.length || end <= start) return [];
  const places = membranes.map(({ x }) => x);
  const room = [axis.from, ...places].map(
    (from, n) => ((places[n] ?? axis.to) - from) / (n > 0 && n < places.length ? 2 : 1),
  );
  if (Math.max(...solutions.map(({ reach }) => reach)) * (end - start) > Math.min(...room) * (1 + 1e-9)) return [];
  const profileOf =
    (output: string): Profile =>
    (x, _y, _z, t) => {
      const n = places.findIndex((place, k) => x < (place + (places[k + 1] ?? Infinity)) / 2);
      return solutions[n].at((x - places[n]) / (t - start))[output];
    };
  return [
    {
      name,
      outputs: Object.fromEntries(Object.keys(solutions[0].at(0)).map((output) => [output, profileOf(output)])),
      holds: true,
    },
  ];
}
