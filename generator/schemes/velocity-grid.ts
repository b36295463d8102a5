/** A product of one rule along each axis of velocity space. Its nodes are counted with x running fastest. */
import { memoised, range } from "../algebra/lists.js";
import type { Polynomial } from "../algebra/polynomial.js";
import { mul, type Operand, pow, sum } from "../ir/build.js";
import { forEach, index, Row } from "../ir/control.js";
import type { Constant, Expr, Index, Statement } from "../ir/expression.js";
import { fold } from "../ir/fold.js";
import type { Ordinate } from "./ordinates.js";

/** The node that the loops have reached. */
export interface Node {
  readonly index: Index;
  /** Its position along each axis. */
  readonly along: readonly Index[];
  readonly velocity: readonly Expr[];
}

/** Integrates a polynomial in the symbols x, y and z, which stand for the velocity, and in those that `values` has. */
export type Integral = (polynomial: Polynomial, values?: Readonly<Record<string, Operand>>) => Expr;

export class VelocityGrid {
  readonly size: number;

  constructor(
    readonly rule: readonly Ordinate[],
    readonly dimensions: number,
  ) {
    this.size = rule.length ** dimensions;
  }

  get velocities(): Constant[][] {
    return range(this.size).map((q) => this.placesOf(q).map((k) => this.rule[k].node));
  }

  /** The node that a mirror across an axis turns each node into. */
  images(axis: number): number[] {
    const { length } = this.rule;
    return range(this.size).map((q) => q + (length - 1 - 2 * this.placesOf(q)[axis]) * length ** axis);
  }

  each(body: (node: Node) => readonly Statement[]): Statement {
    const nest = (rows: readonly Row<Ordinate>[]): readonly Statement[] =>
      rows.length === this.dimensions
        ? body(this.nodeAt(rows))
        : [forEach("ijk"[this.dimensions - 1 - rows.length], this.rule, (row) => nest([row, ...rows]))];
    return nest([])[0];
  }

  /** The moments of a function, all from one pass over the nodes. They are summed an axis at a time. */
  integralOf(integrand: (node: Node) => Expr): Integral {
    const rows = range(this.dimensions).map((axis) => new Row("ijk"[axis], this.rule));
    const value = integrand(this.nodeAt(rows));
    const moment: (...powers: number[]) => Expr = memoised((...powers: number[]) => {
      if (powers.length === 0) return value;
      const [row, power] = [rows[powers.length - 1], powers[powers.length - 1]];
      const weight = row.constant(`weight.times.node${power}`, ({ node, weight }) =>
        fold(mul(weight, pow(node, power))),
      );
      return row.sum(mul(weight, moment(...powers.slice(0, -1))));
    });
    return ({ terms }, values = {}) =>
      sum(
        terms.map(({ coefficient, powers }) =>
          mul(
            coefficient,
            ...Object.entries(values).map(([name, base]) => pow(base, powers[name] ?? 0)),
            moment(...rows.map((_, axis) => powers["xyz"[axis]] ?? 0)),
          ),
        ),
      );
  }

  private placesOf(q: number): number[] {
    return range(this.dimensions).map((axis) => Math.floor(q / this.rule.length ** axis) % this.rule.length);
  }

  private nodeAt(rows: readonly Row<Ordinate>[]): Node {
    return {
      index: index(...rows.map((row, axis) => row.index((_, k) => k * this.rule.length ** axis))),
      along: rows.map((row) => row.index((_, k) => k)),
      velocity: rows.map((row) => row.constant("nodes", ({ node }) => node)),
    };
  }
}
