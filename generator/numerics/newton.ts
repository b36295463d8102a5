import { abs, div, lessEqual, max, mul, named, type Operand, sub, sum } from "../ir/build.js";
import { iterate, type Iterated } from "../ir/control.js";
import { linearise } from "../ir/differentiate.js";
import type { Expr } from "../ir/expression.js";

/** Convergence is quadratic, so after a step this small the error is about 1e-14. */
const LAST_STEP = 1e-7;
const MOST_ROUNDS = 80;

export interface Equations {
  /** Named unknowns with their first guesses. */
  readonly start: Readonly<Record<string, Operand>>;
  /** Ordered so that no leading minor of their Jacobian vanishes. */
  residuals(unknowns: readonly Expr[]): readonly Expr[];
  /** What counts as a large change of each unknown. No step is more than half of it, so positive ones stay so. */
  scales(unknowns: readonly Expr[]): readonly Operand[];
}

/** Newton's method, with the Jacobian that differentiating the residuals gives. */
export function newton(name: string, { start, residuals, scales }: Equations): Iterated {
  return iterate(name, MOST_ROUNDS, start, (unknowns) => {
    const { values, jacobian } = linearise(residuals, unknowns);
    const step = solveLinear(jacobian, values).map((change) => named("change", change));
    const size = named("stepSize", sum(scales(unknowns).map((scale, i) => abs(div(step[i], scale)))));
    const damping = named("damping", div(0.5, max(size, 0.5)));
    return { next: unknowns.map((x, i) => sub(x, mul(damping, step[i]))), done: lessEqual(size, LAST_STEP) };
  });
}

/** Gaussian elimination without pivoting, which would differ from lane to lane. */
export function solveLinear(matrix: readonly (readonly Expr[])[], right: readonly Expr[]): Expr[] {
  if (right.length === 0) return [];
  const [[pivot, ...rest], ...below] = matrix;
  const inverse = named("inversePivot", div(1, pivot));
  const [row, first] = [rest.map((entry) => mul(entry, inverse)), mul(right[0], inverse)];
  const others = solveLinear(
    below.map(([lead, ...entries]) => entries.map((entry, j) => sub(entry, mul(lead, row[j])))),
    below.map(([lead], i) => sub(right[i + 1], mul(lead, first))),
  );
  return [sub(first, sum(row.map((entry, j) => mul(entry, others[j])))), ...others];
}
