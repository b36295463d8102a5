/** From D, m and E back to the state, by Newton's method on the pressure. */
import {
  abs,
  add,
  and,
  div,
  dot,
  less,
  lessEqual,
  max,
  mul,
  named,
  neg,
  or,
  sqrt,
  square,
  sub,
  withPartials,
} from "../../ir/build.js";
import { iterate } from "../../ir/control.js";
import { linearise } from "../../ir/differentiate.js";
import type { Expr } from "../../ir/expression.js";
import type { EquationOfState, State } from "./gas.js";

/** Convergence is quadratic, so nothing is left after a step of this share. A cold gas meets its rounding errors sooner. */
const [LAST_STEP, ROUNDING] = [1e-8, 1e-15];
const MOST_ROUNDS = 60;

const partsOf = (conserved: readonly Expr[]): { D: Expr; m: Expr[]; E: Expr } => ({
  D: conserved[0],
  m: conserved.slice(1, -1),
  E: conserved[conserved.length - 1],
});

/** Whether a gas has these D, m and E, with a pressure that is more than rounding. Those that one has form a convex set. */
export function isAdmissible(conserved: readonly Expr[]): Expr {
  const { D, m, E } = partsOf(conserved);
  return and(less(0, D), less(0, E), less(add(dot(m, m), square(D)), mul(1 - 4 * ROUNDING, square(E))));
}

/** With Q = E + p = wW² and s = √(Q² - m²) = wW, the pressure is right where s = Dh. */
function trial(
  eos: EquationOfState,
  conserved: readonly Expr[],
  pressure: Expr,
): { excess: Expr; size: Expr; state: State } {
  const { D, m, E } = partsOf(conserved);
  const size = named("size", add(named("invariant", sub(square(E), dot(m, m))), mul(pressure, add(E, E, pressure))));
  const [Q, s] = [add(E, pressure), named("s", sqrt(size))];
  const density = named("density", div(mul(D, s), Q));
  const excess = sub(add(mul(eos(div(pressure, density)), pressure, Q), mul(D, s)), size);
  return { excess, size, state: { density, pressure, u: m.map((part) => mul(part, div(1, s))) } };
}

/**
 * The excess is negative at p = 0, rises, and is first concave and then convex. So steps that stop at 0 converge from any
 * guess. The state can be differentiated with respect to what is conserved.
 */
export function recover(
  eos: EquationOfState,
  conserved: readonly Expr[],
  guess: Expr,
): { state: State; isSound: Expr } {
  const {
    values: [root],
    converged,
  } = iterate("recovery", MOST_ROUNDS, { pressure: guess }, ([p]) => {
    const {
      values: [excess, size],
      jacobian: [[slope]],
    } = linearise(
      ([at]) => {
        const found = trial(eos, conserved, at);
        return [found.excess, found.size];
      },
      [p],
    );
    const step = named("step", div(excess, slope));
    return {
      next: [max(sub(p, step), 0)],
      done: or(lessEqual(abs(step), mul(LAST_STEP, p)), lessEqual(abs(excess), mul(ROUNDING, size))),
    };
  });
  return { state: stateAt(eos, conserved, root), isSound: and(isAdmissible(conserved), converged, less(0, root)) };
}

/** The state of a pressure that is known to be right. */
export function stateAt(eos: EquationOfState, conserved: readonly Expr[], pressure: Expr): State {
  const [[byPressure, ...slopes]] = linearise(
    ([p, ...at]) => [trial(eos, at, p).excess],
    [pressure, ...conserved],
  ).jacobian;
  const partials = conserved.map((of, q) => ({ of, slope: neg(div(slopes[q], byPressure)) }));
  return trial(eos, conserved, withPartials(named("pressure", pressure), partials)).state;
}
