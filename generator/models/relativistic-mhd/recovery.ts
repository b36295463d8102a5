/**
 * From what is conserved back to the state. The paper nests a cubic for U = wW² in Newton's method on v². Here the momentum
 * gives v² for any U, which leaves one equation in U that rises monotonically, so a bracket makes Newton's method safe.
 */
import {
  abs,
  add,
  and,
  div,
  dot,
  less,
  lessEqual,
  min,
  mul,
  named,
  not,
  or,
  select,
  sqrt,
  square,
  sub,
} from "../../ir/build.js";
import { iterate } from "../../ir/control.js";
import { linearise } from "../../ir/differentiate.js";
import type { Expr } from "../../ir/expression.js";
import { ENERGY, type Magnetised, type Medium, MOMENTUM_X } from "./tensor.js";

/** Convergence is quadratic, so nothing is left after a step of this share. A fast flow meets its rounding errors sooner. */
const [LAST_STEP, ROUNDING] = [1e-8, 4e-15];
/** Enough to halve the bracket down to rounding, and then some. */
const MOST_ROUNDS = 100;
/** A heat below this share of the energy could come out with either sign. */
const LEAST_HEAT = 2e-14;

interface Conserved extends Record<"D" | "E" | "S" | "QQ" | "BB", Expr> {
  readonly Q: readonly Expr[];
  readonly B: readonly Expr[];
}

function unpack({ bx }: Medium, conserved: readonly Expr[]): Conserved {
  const [Q, B] = [conserved.slice(MOMENTUM_X, ENERGY), [bx, ...conserved.slice(ENERGY + 1)]];
  return {
    ...{ D: conserved[0], E: conserved[ENERGY], Q, B },
    ...{ S: named("S", dot(Q, B)), QQ: named("QQ", dot(Q, Q)), BB: named("BB", dot(B, B)) },
  };
}

/** Whether a state with positive ρ and p conserves this, in the closed form of Wu and Tang (2017). Those form a convex set. */
export function isAdmissible(medium: Medium, conserved: readonly Expr[]): Expr {
  const { D, E, S, QQ, BB } = unpack(medium, conserved);
  const [energy, restSquared] = [mul(1 - LEAST_HEAT, E), square(mul(medium.mass, D))];
  const [spare, gap] = [named("spare", sub(square(energy), add(restSquared, QQ))), sub(BB, energy)];
  const phi = named("phi", sqrt(add(square(gap), mul(3, spare))));
  const [lead, needed] = [sub(phi, mul(2, gap)), mul(27 / 2, add(mul(restSquared, BB), square(S)))];
  return and(less(0, D), less(0, E), less(0, spare), less(0, lead), less(needed, mul(square(lead), add(phi, gap))));
}

/** 1 - v² from the square of Eq. 31, the pressure from Eq. 30, and by how much they miss the energy in Eq. 29. */
function trial(
  { mass, kappa }: Medium,
  { D, E, S, QQ, BB }: Conserved,
  U: Expr,
): Record<"slowness" | "pressure" | "excess", Expr> {
  const alongSquared = square(named("vDotB", div(S, U)));
  const slowness = named("slowness", sub(1, div(add(QQ, mul(alongSquared, add(U, U, BB))), square(add(U, BB)))));
  const pressure = named("pressure", mul(sub(mul(U, slowness), mul(mass, D, sqrt(slowness))), div(1, kappa)));
  const fieldEnergy = sub(BB, mul(0.5, add(mul(BB, slowness), alongSquared)));
  return { slowness, pressure, excess: sub(add(sub(U, pressure), fieldEnergy), E) };
}

/** @param near A state that is much like it. */
export function recover(
  medium: Medium,
  conserved: readonly Expr[],
  near: Magnetised,
): { state: Magnetised; isSound: Expr } {
  const [given, admissible] = [unpack(medium, conserved), isAdmissible(medium, conserved)];
  const { D, E, S, Q, B, BB } = given;
  // U - p is at most E, and p is at most U/2.
  const most = mul(2, E);
  const guess = mul(add(mul(medium.mass, near.density), mul(medium.kappa, near.pressure)), add(1, dot(near.u, near.u)));
  const {
    values: [U],
    converged,
  } = iterate("recovery", MOST_ROUNDS, { U: min(guess, most), low: 0, high: most }, ([at, low, high]) => {
    const {
      values: [excess, slowness],
      jacobian: [[slope]],
    } = linearise(
      ([x]) => {
        const found = trial(medium, given, x);
        return [found.excess, found.slowness];
      },
      [at],
    );
    // A U that is far too low would have the gas outrun light.
    const isReal = less(0, slowness);
    const isAbove = and(isReal, less(0, excess));
    const [below, above] = [select(isAbove, low, at), select(isAbove, at, high)];
    const step = named("step", div(excess, slope));
    const next = sub(at, step);
    const isLast = and(
      isReal,
      or(lessEqual(abs(step), mul(LAST_STEP, slowness, at)), lessEqual(abs(excess), mul(ROUNDING, E))),
    );
    const isTaken = or(isLast, and(isReal, less(below, next), less(next, above)));
    return {
      next: [select(isTaken, next, mul(0.5, add(below, above))), below, above],
      done: or(isLast, not(admissible)),
    };
  });

  const { slowness, pressure } = trial(medium, given, U);
  const scale = div(1, mul(add(U, BB), sqrt(slowness)));
  const u = Q.map((part, i) => mul(add(part, mul(div(S, U), B[i])), scale));
  return {
    state: { density: mul(D, sqrt(slowness)), pressure, u, across: B.slice(1) },
    isSound: and(admissible, converged, less(0, slowness), less(0, pressure)),
  };
}
