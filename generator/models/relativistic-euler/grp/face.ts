/** The solution at one point of a face, from the traces on its two sides. */
import { and, div, mul, parameter, select, ZERO } from "../../../ir/build.js";
import { along } from "../../../ir/control.js";
import { vector } from "../../../notation/graph.js";
import { wavesOf } from "../../../numerics/relativistic/waves.js";
import type { Gas } from "../gas.js";
import { DENSITY, Frame } from "./frame.js";
import type { Line } from "./lines.js";
import { rateAtFace } from "./rate.js";
import type { Reconstruction } from "./reconstruction.js";
import { type Riemann, solveFace } from "./riemann.js";
import { combination, derivativeAlong, midpoint, minus, plus, times, type Vector } from "./vectors.js";

/** States are ρ, p and the four-velocity. */
export interface Face {
  readonly sides: readonly Vector[];
  readonly riemann: Riemann;
  readonly state: Vector;
  readonly rate: Vector;
}

/** A slower wave stands still. Otherwise rounding would choose its side in a gas at rest. */
const STILL = 1e-11;

/** Eq. 26: each wave takes its part of a vector from the side that it comes from. */
function upwinded(gas: Gas, state: Vector, axis: number, [left, right]: readonly Vector[]): Vector {
  const waves = wavesOf(gas.eos, gas.stateOf(state), axis);
  const leanings = vector({ lambda: waves.speeds, L: waves.left, jump: minus(left, right), STILL })`
    (lambda[i] > STILL ? 0.5 : lambda[i] < -STILL ? -0.5 : 0) dot(L[i], jump)`;
  return plus(midpoint(left, right), combination(leanings, waves.right));
}

export function faceOf(gas: Gas, reconstruction: Reconstruction, axis: number, line: Line): Face {
  const { variables, cellAt } = reconstruction;
  const recovered = reconstruction.traces(axis, line).map(({ values, slope, tilt }, n) => {
    const recover = (at: Vector): ReturnType<typeof variables.recover> =>
      variables.recover(at, cellAt(along(axis, n - 1)).primitive);
    const { primitive, isSound } = recover(values);
    const changeOf = (change: Vector): Vector => derivativeAlong((at) => recover(at).primitive, values, change);
    const outflow = tilt && derivativeAlong((at) => gas.flux(at, 1 - axis), primitive, changeOf(tilt));
    return { primitive, isSound, slope: changeOf(slope), outflow };
  });
  const sides = recovered.map(({ primitive }) => primitive);
  const riemann = solveFace(new Frame(parameter("gamma"), axis), sides);
  const found = riemann.near.frame.primitiveOf(riemann.point);
  const outflows = recovered.flatMap(({ outflow }) => (outflow ? [outflow] : []));
  const source = outflows.length > 0 ? times(-1, upwinded(gas, found, axis, outflows)) : found.map(() => ZERO);
  const slopes = recovered.map(({ slope }) => slope);
  const rate = rateAtFace(riemann, slopes, source);
  // A face without a solution gets the density 0/0. No gas can follow from that, so the fallback mends and counts its cells.
  const solved = select(and(riemann.isSolved, ...recovered.map(({ isSound }) => isSound)), 1, 0);
  return { sides, riemann, state: found.with(DENSITY, div(mul(solved, found[DENSITY]), solved)), rate };
}
