/** Forces move particles from node to node. Along each line of nodes that is a product with one matrix. */
import { range } from "../../algebra/lists.js";
import { mul, type Operand } from "../../ir/build.js";
import { forEach, load, Row } from "../../ir/control.js";
import type { Constant, Expr, Statement } from "../../ir/expression.js";
import { type ExplicitTerm, own } from "../../numerics/evolution.js";
import type { Stage } from "../../plan/stage.js";

/** A loop over the rows of a matrix, each of which can multiply the values at all nodes of a line. */
export function eachRowOf(
  name: string,
  matrix: readonly (readonly Constant[])[],
  body: (row: Row<number>, entries: readonly Expr[]) => readonly Statement[],
): Statement {
  return forEach("k", range(matrix.length), (row) =>
    body(
      row,
      matrix[0].map((_, column) => row.constant(`${name}${column}`, (k) => matrix[k][column])),
    ),
  );
}

/** The term whose stages leave the rate of change of each population in a field, over some factor. */
export function ratesIn(field: string, stages: readonly Stage[], factor: Operand = 1): ExplicitTerm {
  return { stages, rate: (row) => mul(factor, load(field, own(row))) };
}
