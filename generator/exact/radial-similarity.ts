/**
 * A massless gas that starts with one pressure and one radial velocity, as a function of θ = t/x: Eqs. 4.3 to 4.5 of Kunik,
 * Kolb, Mueller and Thein 2024. Their denominator vanishes where an expansion comes to rest, so it is taken as the slope
 * of θ along a parameter, in which nothing is singular.
 */
import type { Profile } from "../../runtime/inputs.js";
import type { Problem } from "../../runtime/setup.js";
import { centreOf } from "../../runtime/slab.js";
import { range } from "../algebra/lists.js";
import type { Reference } from "./reference.js";
import { bisect } from "./ideal-gas.js";
import { valueAt } from "./tubes.js";

export interface RadialState {
  /** Over that at the start. */
  readonly pressure: number;
  /** NaN in a vacuum. */
  readonly ux: number;
}

export interface RadialSimilarity {
  /** The speed of the shock that stops an implosion, or of the edge of an expansion's core. */
  readonly front: number;
  /** Just outside the front, and within it. */
  readonly ahead: RadialState;
  readonly core: RadialState;
  at(theta: number): RadialState;
}

/** θ, artanh V and ln P. */
type Mark = readonly number[];

const STEP = 0.004;
/** The integration ends where θ rises more slowly than this. */
const STALLED = 1e-13;

function slopesAt(dimensions: number, [theta, rapidity]: Mark): Mark {
  const V = Math.tanh(rapidity);
  const lag = theta * V - 1;
  const lead = V - theta;
  const bend = (dimensions - 1) * V;
  // Towards a vacuum both θ and V tend to 1. Without this scale, they would take ever longer to.
  const scale = Math.hypot(lag, lead);
  return [3 * lag ** 2 - lead ** 2, bend * lead, 4 * bend * lag].map((slope) => slope / scale);
}

/** By the classical rule of Runge and Kutta. */
function advanced(dimensions: number, mark: Mark, step: number): Mark {
  const ks: Mark[] = [[0, 0, 0]];
  for (const part of [0, 0.5, 0.5, 1])
    ks.push(
      slopesAt(
        dimensions,
        mark.map((value, i) => value + part * step * ks[ks.length - 1][i]),
      ),
    );
  return mark.map((value, i) => value + (step * (ks[1][i] + 2 * ks[2][i] + 2 * ks[3][i] + ks[4][i])) / 6);
}

const stateOf = ([, rapidity, lnPressure]: Mark): RadialState => ({
  pressure: Math.exp(lnPressure),
  ux: Math.tanh(rapidity),
});

/** Eq. 4.4: it is 0 where a shock of speed 1/θ brings the gas to rest, and negative before. */
const pastShock = ([theta, rapidity]: Mark): number => 2 * theta * Math.tanh(rapidity) + theta ** 2 - 3;

export function radialSimilarity(dimensions: number, ux: number): RadialSimilarity {
  const marks: Mark[] = [[0, Math.atanh(ux), 0]];
  const reaching = (from: Mark, beyond: (mark: Mark) => number): Mark =>
    advanced(
      dimensions,
      from,
      bisect(0, STEP, (step) => beyond(advanced(dimensions, from, step))),
    );
  let last = marks[0];
  let shocked = false;
  while (!shocked && slopesAt(dimensions, last)[0] > STALLED) {
    const next = advanced(dimensions, last, STEP);
    shocked = ux < 0 && pastShock(next) >= 0;
    marks.push((last = shocked ? reaching(last, pastShock) : next));
  }

  const front = 1 / last[0];
  const ahead = stateOf(last);
  // Eq. 4.5. Otherwise the gas has either come to rest, or reached the speed of light and left a vacuum.
  const compression = shocked ? (3 * (1 - front ** 2)) / (9 * front ** 2 - 1) : 1;
  const core = ahead.ux > 0.5 ? { pressure: 0, ux: NaN } : { pressure: compression * ahead.pressure, ux: 0 };
  const at = (theta: number): RadialState => {
    if (theta >= last[0]) return core;
    const below = marks[Math.max(0, marks.findIndex(([own]) => own > theta) - 1)];
    return stateOf(reaching(below, ([own]) => own - theta));
  };
  return { front, ahead, core, at };
}

/** The solution of a case that starts so, on a grid from x = 0 whose outer end lets the gas through. */
export function radialReference(
  dimensions: number,
  { axes: [axis], sides, initial, start }: Problem,
  end: number,
): Reference[] {
  const stateIn = (cell: number): number[] =>
    ["pressure", "ux"].map((name) => valueAt(initial, name, [centreOf(axis, cell)], start));
  const [pressure, ux] = stateIn(0);
  const uniform = range(axis.cells).every((cell) => stateIn(cell).every((value, k) => value === [pressure, ux][k]));
  if (!uniform || axis.from !== 0 || sides[1].kind !== "outflow" || end <= start) return [];
  const { at, front } = radialSimilarity(dimensions, ux);
  if (front * (end - start) >= axis.to) return [];
  const outputs: Record<string, Profile> = {
    pressure: (x, _y, _z, t) => pressure * at((t - start) / x).pressure,
    ux: (x, _y, _z, t) => at((t - start) / x).ux,
  };
  return [{ name: "self-similar", outputs, holds: true }];
}
