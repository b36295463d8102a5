/**
 * The waves of the Cartesian equations along x, as in Appendix B, from the Jacobian that differentiating the flux gives.
 * Vectors list the momentum along x, that along the other axes, and then the energy.
 */
import { range } from "../../algebra/lists.js";
import { div, exact, fact, ONE } from "../../ir/build.js";
import { linearise } from "../../ir/differentiate.js";
import type { Constant, Expr } from "../../ir/expression.js";
import { fold } from "../../ir/fold.js";
import { equations, vector } from "../../notation/graph.js";
import { solveInOrder } from "../../numerics/linear.js";
import { TIME, unitVectors, velocityOf } from "../../numerics/relativistic/gas.js";
import { type Flow, flowFrom, stressOf } from "../ultrarelativistic/fluid.js";
import { SOURCE } from "./options.js";

type Matrix = readonly (readonly Expr[])[];

/** The slow sound wave, a shear wave for each other axis, and the fast sound wave. */
export interface Eigensystem {
  readonly values: readonly Expr[];
  readonly right: Matrix;
  readonly left: Matrix;
}

/** The four-velocity at which the audit lists the eigensystem. It lies along no axis. */
export const OBLIQUE: readonly number[] = [0.7, -0.4, 0.9];

const energyLast = ([energy, ...momentum]: readonly Expr[]): Expr[] => [...momentum, energy];

function jacobianAt(flow: Flow): Matrix {
  const flux = (w: readonly Expr[]): Expr[] => energyLast(stressOf(flowFrom([...w.slice(-1), ...w.slice(0, -1)]), 0));
  return linearise(flux, energyLast(stressOf(flow, TIME))).jacobian;
}

/** @param settle Is applied to each stage's results. At a state of constants, `fold` keeps the graph small. */
function eigensystemOf(flow: Flow, settle: (value: Expr) => Expr = (value) => value): Eigensystem {
  const A = jacobianAt(flow).map((row) => row.map(settle));
  const d = flow.u.length;
  const [drift] = velocityOf(flow);
  const units = unitVectors(d + 1);

  // Shear moves with the gas. The traces of A and A² then give the sum of the two other eigenvalues, and of their squares.
  const { slow, fast } = equations({ A, d, drift, settle })`
    total   = sum(A[i][i]) - (d - 1) drift
    squares = sum(A[i][j] A[j][i]) - (d - 1) drift^2
    gap     = sqrt(2 squares - total^2)
    slow    = settle(0.5 (total - gap))
    fast    = settle(0.5 (total + gap))`;

  // A - λ takes the waves of speed λ out of a vector.
  const without = (lambda: Expr, r: readonly Expr[]): Expr[] => vector({ A, lambda, r })`dot(A[i], r) - lambda r[i]`;
  const sound = (other: Expr): Expr[] => without(other, without(drift, units[d])).map((part, _, r) => div(part, r[d]));
  // The last row of A makes a shear wave t - α (drift, 0, 1), as in Eq. B.7, and the first gives α.
  const carried = [drift, ...units[d].slice(1, -1), ONE];
  const shear = range(d - 1).map((i) => {
    const alpha = div(A[0][i + 1], without(drift, carried)[0]);
    return vector({ t: units[i + 1], alpha, carried })`t[i] - alpha carried[i]`;
  });

  const right = [sound(fast), ...shear, sound(slow)].map((r) => r.map(settle));
  const left = units.map((unit) => solveInOrder(right, unit).map(settle));
  return { values: [slow, ...shear.map(() => settle(drift)), fast], right, left };
}

/** It does not depend on the pressure. */
export const eigensystemAt = (u: readonly number[]): Eigensystem =>
  eigensystemOf({ pressure: ONE, u: u.map(exact) }, fold);

export function eigenFacts(dimensions: number): Constant[] {
  const u = OBLIQUE.slice(0, dimensions);
  const { values, right, left } = eigensystemAt(u);
  const listed = (id: string, meaning: string, value: Expr): Constant =>
    fact(id, `${meaning} along x, at the four-velocity (${u.join(", ")})`, `${SOURCE}, Appendix B`, fold(value).value);
  return [
    ...values.map((value, k) => listed(`eigenvalue[${k}]`, `the speed of wave ${k}`, value)),
    ...Object.entries({ right, left }).flatMap(([side, vectors]) =>
      vectors.flatMap((entries, k) =>
        entries.map((value, j) =>
          listed(`${side}[${k}][${j}]`, `entry ${j} of the ${side} eigenvector of wave ${k}`, value),
        ),
      ),
    ),
  ];
}
