/** Gaussian elimination on graphs. A matrix that is singular in some cell gives values there that are not finite. */
import { abs, div, isZero, less, mul, named, select, sub, sum } from "../ir/build.js";
import type { Expr } from "../ir/expression.js";

export type Matrix = readonly (readonly Expr[])[];

/** With partial pivoting. Rows change places by selections, so each lane has its own pivots. */
export const solveLinear = (matrix: Matrix, right: readonly Expr[]): Expr[] => pivoted(augmented(matrix, right));

/** Without pivoting, for a matrix none of whose leading minors vanishes, such as a positive definite one. */
export const solveInOrder = (matrix: Matrix, right: readonly Expr[]): Expr[] => inOrder(augmented(matrix, right));

const augmented = (matrix: Matrix, right: readonly Expr[]): Matrix => right.map((value, i) => [...matrix[i], value]);

const inOrder = (rows: Matrix): Expr[] => (rows.length === 0 ? [] : eliminate(rows, inOrder));

function pivoted(rows: Matrix): Expr[] {
  if (rows.length < 2) return rows.map(([pivot, right]) => div(right, pivot));
  // A row that is known to start with 0 is no candidate, and keeps its other zeros too.
  const [first, ...candidates] = rows.filter(([lead]) => !isZero(lead));
  if (!first) throw new RangeError("the matrix is singular, whatever the values of its entries");
  const others = rows.filter(([lead]) => isZero(lead));
  let best = first;
  for (const row of candidates) {
    const isLarger = named("isLarger", less(abs(best[0]), abs(row[0])));
    others.push(best.map((entry, j) => select(isLarger, entry, row[j])));
    best = best.map((entry, j) => select(isLarger, row[j], entry));
  }
  return eliminate([best, ...others], pivoted);
}

/** Takes the first unknown out of all rows but the first. Each row ends in its right side. */
function eliminate([[pivot, ...rest], ...below]: Matrix, solveRest: (rows: Matrix) => Expr[]): Expr[] {
  const inverse = named("inversePivot", div(1, pivot));
  const row = rest.map((entry) => mul(entry, inverse));
  const others = solveRest(below.map(([lead, ...entries]) => entries.map((entry, j) => sub(entry, mul(lead, row[j])))));
  return [sub(row[others.length], sum(others.map((other, j) => mul(row[j], other)))), ...others];
}
