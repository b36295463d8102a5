/**
 * A coordinate map as users write it: "r = 1 + xi; x = r cos(eta); y = r sin(eta)". A bare word among the definitions
 * brings in those of a shape, which the others may replace. This file is quick to load, and builds no graph.
 */
import { InputError, unknownName } from "../../../runtime/errors.js";
import type { Problem } from "../../../runtime/setup.js";
import { AXIS_NAMES } from "../../../runtime/slab.js";
import { type Formula, isFreeName, operatorsOf, parseFormula, variablesOf } from "../../algebra/formula.js";
import { toProfile } from "../../algebra/formula-double.js";
import { memoised, range } from "../../algebra/lists.js";
import { SHAPES } from "./shapes.js";

export const NO_MAP = "none";
export const GRID_NAMES: readonly string[] = ["xi", "eta", "zeta"];

/** What the graph can do with a value that varies. */
export const MAP_OPERATORS = [
  ...(["+", "-", "*", "/", "pow", "sqrt", "hypot", "exp", "log", "ln", "abs", "sign", "min", "max"] as const),
  ...(["sin", "cos", "tan", "sinh", "cosh", "tanh", "asinh", "atanh"] as const),
  ...(["<", "<=", ">", ">=", "==", "!=", "and", "or", "not", "if"] as const),
];
const MOST_DEFINITIONS = 200;

export interface CoordinateMap {
  /** Each comes after those that it uses. x, y and z are xi, eta and zeta unless they are here. */
  readonly definitions: ReadonlyMap<string, Formula>;
  /** The values of those definitions that are the same everywhere. */
  readonly constants: Readonly<Record<string, number>>;
  /** The last of the coordinates that it defines or uses, counted from 1. */
  readonly dimensions: number;
}

export const MAP_OPTION = {
  name: "map",
  meaning: "carries the grid's coordinates xi, eta and zeta into space",
  default: NO_MAP,
  values: {
    text: `${NO_MAP}, or a shape (${Object.keys(SHAPES).join(", ")}) and definitions such as x = xi^2, with ; between them`,
    parse: (text: string) => parseMap(text),
  },
} as const;

function textsOf(text: string): { texts: Map<string, string>; own: string[] } {
  const parts = text
    .split(";")
    .map((part) => part.trim())
    .filter((part) => part !== "" && part !== NO_MAP);
  if (parts.length > MOST_DEFINITIONS) throw new InputError(`a map may have at most ${MOST_DEFINITIONS} definitions`);
  const [shape, second] = parts.filter((part) => !part.includes("="));
  if (second !== undefined)
    throw new InputError(`a map has one shape, and then definitions such as "x = xi^2"; "${second}" is neither`);
  if (shape !== undefined && !Object.hasOwn(SHAPES, shape))
    throw new InputError(unknownName("shape", shape, Object.keys(SHAPES)), ["shape"]);
  const own = parts
    .filter((part) => part !== shape)
    .map((part) => [part.slice(0, part.indexOf("=")).trim(), part.slice(part.indexOf("=") + 1).trim()] as const);
  own.forEach(([name], n) => {
    if (!isFreeName(name) || [...GRID_NAMES, "t"].includes(name))
      throw new InputError(`a map cannot define ${JSON.stringify(name)}`, [name]);
    if (own.findIndex(([other]) => other === name) < n) throw new InputError(`the map defines ${name} twice`, [name]);
  });
  const inherited = Object.entries(SHAPES[shape] ?? {}).map(([name, value]) => [name, String(value)] as const);
  return { texts: new Map([...inherited, ...own]), own: own.map(([name]) => name) };
}

export const parseMap: (text: string) => CoordinateMap = memoised((text: string) => {
  const { texts, own } = textsOf(text);
  const definitions = new Map<string, Formula>();
  const constants: Record<string, number> = {};
  const open = new Set<string>();
  const define = (name: string): void => {
    if (definitions.has(name) || !texts.has(name)) return;
    if (open.has(name)) throw new InputError(`the map defines ${name} in terms of itself`, [name]);
    open.add(name);
    const formula = parsed(name, texts);
    variablesOf(formula).forEach(define);
    definitions.set(name, formula);
    const varies = (part: Formula): boolean => variablesOf(part).some((used) => !Object.hasOwn(constants, used));
    if (!varies(formula) && !isAxis(name)) constants[name] = toProfile(formula, constants) as number;
    const stranger = operatorsOf(formula, varies).find(
      (operator) => !MAP_OPERATORS.some((known) => known === operator),
    );
    if (stranger)
      throw new InputError(`a map cannot apply ${stranger} to a coordinate; it has ${MAP_OPERATORS.join(" ")}`, [name]);
  };
  AXIS_NAMES.forEach(define);
  const idle = own.find((name) => !definitions.has(name));
  if (idle)
    throw new InputError(
      `the map does not use ${idle}: ${unknownName("name", idle, [...new Set([...definitions.keys(), ...AXIS_NAMES])])}`,
      [idle],
    );
  const used = [...definitions].flatMap(([name, formula]) => [name, ...variablesOf(formula)]);
  return {
    definitions,
    constants,
    dimensions:
      range(3).findLastIndex((axis) => used.includes(AXIS_NAMES[axis]) || used.includes(GRID_NAMES[axis])) + 1,
  };
});

const isAxis = (name: string): boolean => AXIS_NAMES.some((axis) => axis === name);

function parsed(name: string, texts: ReadonlyMap<string, string>): Formula {
  try {
    return parseFormula(texts.get(name) as string, [...GRID_NAMES, ...texts.keys()]);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, [name]) : error;
  }
}

/** The map in doubles. Coordinates that are not given are 0. */
export function locator(text: string): (place: readonly number[]) => number[] {
  if (text === NO_MAP) return (place) => [...place];
  const { definitions, dimensions } = parseMap(text);
  return (place) => {
    const values = Object.fromEntries(GRID_NAMES.map((name, axis) => [name, place[axis] ?? 0]));
    for (const [name, formula] of definitions) {
      const profile = toProfile(formula, values);
      values[name] = typeof profile === "number" ? profile : profile(values.x, values.y, values.z, 0);
    }
    return range(Math.max(place.length, dimensions)).map(
      (axis) => values[AXIS_NAMES[axis]] ?? values[GRID_NAMES[axis]],
    );
  };
}

/** For a model whose vectors are Cartesian: the ends of a periodic axis must be shifts of one another. */
export function checkPeriodicEnds(text: string, { axes, sides }: Problem): void {
  const locate = locator(text);
  axes.forEach(({ from, to }, axis) => {
    if (text === NO_MAP || sides[2 * axis].kind !== "periodic") return;
    const lines = [0, 0.37, 1].map((share) =>
      [from, to].map((end) =>
        locate(axes.map((other) => other.from + share * (other.to - other.from)).with(axis, end)),
      ),
    );
    const shifts = lines.map(([low, high]) => high.map((value, n) => value - low[n]));
    const size = Math.hypot(...lines.flat(2));
    if (shifts.some((shift) => shift.some((value, n) => Math.abs(value - shifts[0][n]) > 1e-9 * size)))
      throw new InputError(
        `the two ends of the axis ${AXIS_NAMES[axis]} do not match under the map, so they cannot be periodic; give them boundaries`,
        ["boundaries", AXIS_NAMES[axis]],
      );
  });
}

/** Bounds for every axis within which the map is sound, for trials that know nothing of a case. */
export function trialExtent(text: string, axes: number): { from: number; to: number } {
  const locate = locator(text);
  const isSound = (place: readonly number[]): boolean => {
    const here = locate(place);
    const slopes = here.map((_, axis) =>
      locate(here.map((_, n) => (place[n] ?? 0) + (n === axis ? 1e-6 : 0))).map((value, n) => value - here[n]),
    );
    const [[a, b = 0, c = 0], [d, e, f = 0] = [0, 1], [g, h, i] = [0, 0, 1]] = slopes;
    return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g) > 0;
  };
  const extents = [0.25, 0.55, 1, 2, 10, -0.5].map((from) => ({ from, to: from + 0.2 }));
  const corners = range(2 ** axes).map((corner) => range(axes).map((axis) => (corner >> axis) & 1));
  return (
    extents.find(({ from, to }) => corners.every((corner) => isSound(corner.map((high) => (high ? to : from))))) ??
    extents[0]
  );
}
