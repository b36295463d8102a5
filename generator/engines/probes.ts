/** Learns the properties of a system by working its formulas out at a few points. Nothing is derived, so a case can ask too. */
import { evaluateLong } from "../algebra/formula-long.js";
import { isIntegral, MOMENTA, namesIn, NODAL, numeral, rewriter, treeOf, variable } from "../algebra/formula-trees.js";
import type { Formula } from "../algebra/formula.js";
import { range } from "../algebra/lists.js";
import type { Long } from "../algebra/long-float.js";
import { FACT_DIGITS, Working } from "../algebra/long.js";
import type { System } from "./system.js";

export type Point = Readonly<Record<string, Long>>;

const PROBES = 6;
const ALIKE = 10 ** (10 - FACT_DIGITS);
const SINGULAR = 1e-9;

/** A formula's value at a point. Variables that the point lacks are 0. */
export function evaluatorAt(point: Point): (formula: Formula) => Long {
  const known = new Map<Formula, Long>();
  return (formula) => evaluateLong(formula, (name) => point[name] ?? new Working(0), Working, known);
}

/** The defaults, at a place and a time where nothing special happens. */
export function defaultPoint({ state, parameters }: System): Point {
  const values = { x: 0.37, y: 0.29, z: 0.43, t: 0.61, ...parameters, ...state };
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, new Working(Number.isFinite(value) ? value : 1e30)]),
  );
}

/** From -1 to 1, and no simple fraction. */
const scatter = (...keys: readonly number[]): number =>
  Number(Math.sin(keys.reduce((phase, key, n) => phase + (key + 1.3) ** 2 * (1.7 + n), 0)).toFixed(9));

/** Points near the defaults. Their momenta range from slow to fast, about the given size. */
export function probesOf(system: System, size: number = 1): Point[] {
  return range(PROBES).map((n) => {
    const near = Object.entries(defaultPoint(system)).map(([name, value], k) => {
      const base = value.abs().gte(1e30) ? new Working(1.3) : value;
      return [name, base.plus((base.isZero() ? 0.01 : 0.02 * base.toNumber()) * scatter(n, k))];
    });
    const momenta = MOMENTA.map((name, axis) => [name, new Working(size * 0.2 * 1.7 ** n * scatter(axis, n, 1))]);
    return { ...Object.fromEntries([...near, ...momenta]), f: new Working(0.3), probe: new Working(n) };
  });
}

/**
 * A formula in which switches in place, time and parameters go one way at some probes and the other way at others, so that no branch
 * stays unseen. An integral counts as some number.
 */
export function unswitched({ state }: System, formula: Formula): Formula {
  let count = 0;
  return rewriter((part) => {
    if (isIntegral(part)) return numeral(0.73);
    const names = namesIn(part);
    if (part.kind !== "apply" || names.length === 0 || names.some((name) => NODAL.includes(name) || name in state))
      return undefined;
    if (["min", "max", "floor", "ceil", "round", "sign"].includes(part.operator)) return numeral(0.83);
    if (!/^[<>=!]/.test(part.operator)) return undefined;
    return treeOf("probe < 2 ? probe : sin(k probe^2) > 0", { probe: variable("probe"), k: numeral(++count) });
  })(formula);
}

/** Where neither is a number, nothing tells them apart. */
export const areAlike = (a: Long, b: Long): boolean =>
  a.isFinite() && b.isFinite() ? a.minus(b).abs().lte(a.abs().times(ALIKE)) : a.isFinite() === b.isFinite();

export const withSigns = (point: Point, reversed: readonly string[]): Point => ({
  ...point,
  ...Object.fromEntries(reversed.map((name) => [name, point[name].neg()])),
});

/** The signs, of 1 and -1, with which a formula at the image of each point is what it is at the point. One that is 0 has both. */
export function signsOf(formula: Formula, points: readonly Point[], imageOf: (point: Point) => Point): number[] {
  let signs = [1, -1];
  for (const point of points) {
    const [here, there] = [point, imageOf(point)].map((at) => evaluatorAt(at)(formula));
    signs = signs.filter((sign) => areAlike(here.times(sign), there));
    if (signs.length === 0) break;
  }
  return signs;
}

/** All sets of the state's variables that a mirror might reverse, the likeliest first: few, 0 by default, and named like velocities. */
export function reversalsOf({ state }: System): string[][] {
  const costOf = (name: string): number => (state[name] === 0 ? 1 : 3) + (/^[uvwm]|vel|mom/i.test(name) ? 0 : 0.5);
  const sets = Object.keys(state).reduce<string[][]>(
    (all, name) => [...all, ...all.map((set) => [...set, name])],
    [[]],
  );
  const costs = new Map(sets.map((set) => [set, set.reduce((cost, name) => cost + costOf(name), 0)]));
  return sets.sort((a, b) => (costs.get(a) as number) - (costs.get(b) as number));
}

/** The first column that is 0 or a sum of those before it, or -1. Entries must be in units of the terms that they were added from. */
export function dependentColumn(matrix: readonly (readonly number[])[]): number {
  const rows = matrix.map((row) => [...row]);
  return rows.findIndex((_, j) => {
    const best = range(rows.length)
      .slice(j)
      .reduce((a, b) => (Math.abs(rows[b][j]) > Math.abs(rows[a][j]) ? b : a));
    [rows[j], rows[best]] = [rows[best], rows[j]];
    const pivot = rows[j];
    for (let i = j + 1; i < rows.length; i++)
      rows[i] = rows[i].map((entry, k) => entry - (rows[i][j] / pivot[j]) * pivot[k]);
    return !(Math.abs(pivot[j]) > SINGULAR);
  });
}

/** A matrix over the largest of `sizes` in each row, and then in each column. */
export function equilibrated(
  matrix: readonly (readonly number[])[],
  sizes: readonly (readonly number[])[],
): number[][] {
  const ofRows = sizes.map((row) => Math.max(...row) || 1);
  const ofColumns = sizes.map((_, j) => Math.max(...sizes.map((row, i) => row[j] / ofRows[i])) || 1);
  return matrix.map((row, i) => row.map((entry, j) => entry / ofRows[i] / ofColumns[j]));
}
