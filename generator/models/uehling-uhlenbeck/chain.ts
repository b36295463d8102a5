/** What a replica holds: its particles, and a few numbers in the field `chain`. */
import { range } from "../../algebra/lists.js";
import { add, mul, named, type Operand, parameter } from "../../ir/build.js";
import { load, store } from "../../ir/control.js";
import type { Entry, Expr, Put, Statement } from "../../ir/expression.js";
import { Pool } from "../../ir/pools.js";
import { TERMS } from "../../numerics/random.js";

const ENTRIES = [
  ...(["density", "meshWidth", "binWidth"] as const),
  // The largest v² and the largest count of a cell, or more; and the part of a waiting time that is left, in its means.
  ...(["fastest", "fullest", "owed"] as const),
  ...TERMS,
  ...([
    "trials",
    "frequency",
    "samples",
    "meanFrequency",
    "kurtosis",
    "squaredError",
    "hFunctional",
    "unbinned",
    "unmeshed",
  ] as const),
];

type Kept = (typeof ENTRIES)[number];
export type Entries = Partial<Record<Kept, Operand>>;

export const CHAIN_LENGTH: number = ENTRIES.length;
export const PARTICLES: Expr = parameter("particles");

export const kept = (entry: Kept): Expr => named(entry, load("chain", ENTRIES.indexOf(entry)));

export const keep = (entries: Entries): Statement[] =>
  Object.entries(entries).map(([entry, value]) => store("chain", ENTRIES.indexOf(entry as Kept), value));

const VELOCITIES = new Pool("velocities", mul(3, PARTICLES));
const positionOf = (particle: Expr, axis: number): Expr => add(mul(3, particle), axis);

export const velocityOf = (particle: Expr, name: string = "v"): Expr[] =>
  range(3).map((axis) => named(`${name}${"xyz"[axis]}`, VELOCITIES.at(positionOf(particle, axis))));

export const setVelocity = (particle: Expr, v: readonly Expr[]): Put[] =>
  v.map((part, axis) => VELOCITIES.set(positionOf(particle, axis), part));

/** A velocity may lie across two lines of the cache. */
export const endsOf = (particle: Expr): Entry[] => [0, 2].map((axis) => VELOCITIES.entry(positionOf(particle, axis)));
