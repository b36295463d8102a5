/**
 * The product of two rules. The populations of f′ = ∫ f dp_z come first, and then those of f″ = ∫ p_z² f dp_z (Eq. 4.1).
 * A population counts in a moment with the root of its weight.
 */
import { range } from "../../algebra/lists.js";
import { mul } from "../../ir/build.js";
import { index, type IndexLike, load, Row } from "../../ir/control.js";
import type { Expr, Index } from "../../ir/expression.js";
import { type Integral, VelocityGrid } from "../../numerics/velocity-grid.js";
import type { Rule } from "./rule.js";

export class Momenta extends VelocityGrid {
  readonly populations: number = 2 * this.size;

  constructor(readonly axes: readonly Rule[]) {
    super(axes.map(({ ordinates }) => ordinates));
  }

  /** The momentum of the population in a row. */
  momentum(row: Row<number>): Expr[] {
    return this.entries(row, "node");
  }

  weight(row: Row<number>): Expr {
    return mul(...this.entries(row, "weight"));
  }

  /** A loop over the lines of populations along one momentum, and the component of a node on its current line. */
  linesAlong(axis: number): { line: Row<number>; componentOf(node: IndexLike): Index } {
    const starts = range(this.populations).filter((q) => this.placeOf(q, axis) === 0);
    const line = new Row("line", starts, true);
    const stride = this.strideOf(axis);
    const stretched = ({ base, terms }: Index): Index => ({
      base: base * stride,
      terms: terms.map(({ counter, values }) => ({ counter, values: values.map((value) => value * stride) })),
    });
    const start = line.index((q) => q);
    return { line, componentOf: (node) => index(start, stretched(index(node))) };
  }

  /** Those against f′ and against f″. */
  integrals(): Integral[] {
    return range(2).map((distribution) =>
      this.integralOf((node) => load("f", index(node.index, distribution * this.size))),
    );
  }

  private entries(row: Row<number>, part: "node" | "weight"): Expr[] {
    return this.axes.map(({ name, ordinates }, axis) =>
      row.constant(`${name}.${part}s`, (q) => ordinates[this.placeOf(q, axis)][part]),
    );
  }
}
