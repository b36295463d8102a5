/**
 * The waves of the Cartesian equations along x, as in Appendix B, from the Jacobian that differentiating the flux gives.
 * Vectors list the momentum along x, that along the other axes, and then the energy.
 */
import { range } from "../../algebra/lists.js";
import { add, div, dot, exact, fact, mul, neg, ONE, sqrt, square, sub, sum } from "../../ir/build.js";
import { linearise } from "../../ir/differentiate.js";
import type { Constant, Expr } from "../../ir/expression.js";
import { fold } from "../../ir/fold.js";
import { solveLinear } from "../../numerics/newton.js";
import { TIME, unitVectors } from "../../numerics/relativistic/gas.js";
import { type Flow, flowFrom, stressOf, velocityOf } from "../ultrarelativistic/fluid.js";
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
  const [A, d, [drift]] = [jacobianAt(flow).map((row) => row.map(settle)), flow.u.length, velocityOf(flow)];
  const units = unitVectors(d + 1);

  // Shear moves with the gas. The traces of A and A² then give the sum of the two other eigenvalues, and of their squares.
  const total = sub(sum(A.map((row, i) => row[i])), mul(d - 1, drift));
  const squares = sub(
    sum(A.flatMap((row, i) => row.map((entry, j) => mul(entry, A[j][i])))),
    mul(d - 1, square(drift)),
  );
  const gap = sqrt(sub(mul(2, squares), square(total)));
  const [slow, fast] = [neg(gap), gap].map((part) => settle(mul(0.5, add(total, part))));

  // A - λ takes the waves of speed λ out of a vector.
  const without = (speed: Expr, vector: readonly Expr[]): Expr[] =>
    A.map((row, i) => sub(dot(row, vector), mul(speed, vector[i])));
  const sound = (other: Expr): Expr[] =>
    without(other, without(drift, units[d])).map((part, _, vector) => div(part, vector[d]));
  // The last row of A makes a shear wave t - α (drift, 0, 1), as in Eq. B.7, and the first gives α.
  const carried = [drift, ...units[d].slice(1, -1), ONE];
  const shear = range(d - 1).map((i) => {
    const alpha = div(A[0][i + 1], without(drift, carried)[0]);
    return carried.map((part, j) => sub(units[i + 1][j], mul(alpha, part)));
  });

  const right = [sound(fast), ...shear, sound(slow)].map((vector) => vector.map(settle));
  const left = units.map((unit) => solveLinear(right, unit).map(settle));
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
      vectors.flatMap((vector, k) =>
        vector.map((value, j) =>
          listed(`${side}[${k}][${j}]`, `entry ${j} of the ${side} eigenvector of wave ${k}`, value),
        ),
      ),
    ),
  ];
}
