/** What WENO works on. */
import { dot } from "../../../ir/build.js";
import type { Expr } from "../../../ir/expression.js";
import { formula } from "../../../notation/graph.js";
import type { Cell } from "../../../engines/conservation/cells.js";
import { fourVelocityOf, velocityOf } from "../../../numerics/relativistic/gas.js";
import { wavesOf } from "../../../numerics/relativistic/waves.js";
import type { Gas } from "../gas.js";
import { combination, minus, plus, type Vector } from "./vectors.js";

/** Applies a rule for numbers to a row of vectors. The rule must shift its result as its arguments are shifted. */
export type Componentwise = (row: readonly Vector[], rule: (values: Vector) => Expr) => Vector;

export interface Variables {
  of(cell: Cell): Vector;
  isAdmissible(values: Vector): Expr;
  /** ρ, p and the four-velocity, which can be differentiated. `near` is a state that is much like it. */
  recover(values: Vector, near: Vector): { readonly primitive: Vector; readonly isSound: Expr };
  /** How to take vectors apart along an axis, around this state. */
  basis(primitive: Vector, axis: number): Componentwise;
}

/** D, m and E, taken apart into waves. */
export const characteristicVariables = (gas: Gas): Variables => ({
  of: ({ conserved }) => conserved,
  isAdmissible: (values) => gas.isAdmissible(values),
  recover: (values, near) => gas.recover(values, near),
  basis(primitive, axis) {
    const { left, right } = wavesOf(gas.eos, gas.stateOf(primitive), axis);
    return (row, rule) => {
      // Only differences are taken apart, so that a uniform gas stays exactly as it is, however cold.
      const middle = row[row.length >> 1];
      const changes = row.map((values) => minus(values, middle));
      const amplitudes = left.map((wave) => rule(changes.map((change) => dot(wave, change))));
      return plus(middle, combination(amplitudes, right));
    };
  },
});

/** The paper's V: here ρ, p and the three-velocity. */
export const PRIMITIVE_VARIABLES: Variables = {
  of: ({ primitive }) => withThreeVelocity(primitive),
  isAdmissible: ([rho, p, ...v]) => formula({ rho, p, v })`rho > 0 and p > 0 and dot(v, v) < 1`,
  recover: (values) => ({ primitive: withFourVelocity(values), isSound: PRIMITIVE_VARIABLES.isAdmissible(values) }),
  basis: () => (row, rule) => row[0].map((_, q) => rule(row.map((values) => values[q]))),
};

export function withThreeVelocity([density, pressure, ...u]: Vector): Expr[] {
  return [density, pressure, ...velocityOf({ u })];
}

export function withFourVelocity([density, pressure, ...v]: Vector): Expr[] {
  return [density, pressure, ...fourVelocityOf(v)];
}
