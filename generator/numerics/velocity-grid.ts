/** A product of one rule along each axis of velocity space. Its nodes are counted with x running fastest. */
import { memoised, range } from "../algebra/lists.js";
import { Polynomial } from "../algebra/polynomial.js";
import { abs, exact, max, mul, type Operand, pow, sum } from "../ir/build.js";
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
  /** For each axis, 1 and -1 in turns. */
  readonly signs: readonly Expr[];
}

/** Integrates a polynomial in the symbols x, y and z, which stand for the velocity, and in those that `values` has. */
export type Integral = (polynomial: Polynomial | number, values?: Readonly<Record<string, Operand>>) => Expr;

export class VelocityGrid {
  readonly size: number;

  readonly dimensions: number;

  /** @param rolled Whether its loops stay loops, however short they are. */
  constructor(
    readonly rules: readonly (readonly Ordinate[])[],
    private readonly rolled: boolean = false,
  ) {
    this.dimensions = rules.length;
    this.size = this.strideOf(rules.length);
  }

  get velocities(): Constant[][] {
    return range(this.size).map((q) => this.rules.map((rule, axis) => rule[this.placeOf(q, axis)].node));
  }

  /** A node's position along one axis. Numbers from `size` on count through the grid again. */
  placeOf(q: number, axis: number): number {
    return Math.floor(q / this.strideOf(axis)) % this.rules[axis].length;
  }

  /** The same along every axis, for the population in a row. */
  placesOf(row: Row<number>): Index[] {
    return this.rules.map((_, axis) => row.index((q) => this.placeOf(q, axis)));
  }

  /** The node that a mirror across an axis turns this one into. */
  imageOf(q: number, axis: number): number {
    return q + (this.rules[axis].length - 1 - 2 * this.placeOf(q, axis)) * this.strideOf(axis);
  }

  each(body: (node: Node) => readonly Statement[]): Statement {
    const nest = (rows: readonly Row<Ordinate>[]): readonly Statement[] => {
      const axis = this.dimensions - 1 - rows.length;
      return axis < 0
        ? body(this.nodeAt(rows))
        : [forEach("ijk"[axis], this.rules[axis], (row) => nest([row, ...rows]), this.rolled)];
    };
    return nest([])[0];
  }

  /** The moments of a function, all from one pass over the nodes. They are summed an axis at a time. */
  integralOf(integrand: (node: Node) => Expr): Integral {
    const rows = this.rules.map((rule, axis) => new Row("ijk"[axis], rule, this.rolled));
    const value = integrand(this.nodeAt(rows));
    const moment: (...powers: number[]) => Expr = memoised((...powers: number[]) => {
      if (powers.length === 0) return value;
      const row = rows[powers.length - 1];
      const power = powers[powers.length - 1];
      const weight = row.constant(`weight.times.node${power}`, ({ node, weight }) =>
        fold(mul(weight, pow(node, power))),
      );
      return row.sum(mul(weight, moment(...powers.slice(0, -1))));
    });
    return (polynomial, values = {}) =>
      sum(
        Polynomial.of(polynomial).terms.map(({ coefficient, powers }) =>
          mul(
            coefficient,
            ...Object.entries(values).map(([name, base]) => pow(base, powers[name] ?? 0)),
            moment(...rows.map((_, axis) => powers["xyz"[axis]] ?? 0)),
          ),
        ),
      );
  }

  /** How much of a function changes its sign from node to node, along whichever of the first axes has most. */
  fineDetail(axes: number, integrand: (node: Node) => Expr): Expr {
    const along = (axis: number): Expr => this.integralOf((node) => mul(node.signs[axis], integrand(node)))(1);
    return max(...range(axes).map((axis) => abs(along(axis))));
  }

  protected strideOf(axis: number): number {
    return this.rules.slice(0, axis).reduce((product, { length }) => product * length, 1);
  }

  private nodeAt(rows: readonly Row<Ordinate>[]): Node {
    return {
      index: index(...rows.map((row, axis) => row.index((_, k) => k * this.strideOf(axis)))),
      along: rows.map((row) => row.index((_, k) => k)),
      velocity: rows.map((row) => row.constant("nodes", ({ node }) => node)),
      signs: rows.map((row, axis) => row.constant("signs", (item) => exact((-1) ** this.rules[axis].indexOf(item)))),
    };
  }
}

/** The velocity v of a particle, and c, c² and c c² relative to the gas, whose own is u0, u1. */
export function peculiar(dimensions: number): Record<"v" | "c" | "cubed", Polynomial[]> & { squared: Polynomial } {
  const v = range(dimensions).map((axis) => Polynomial.symbol("xy"[axis]));
  const c = v.map((part, axis) => part.minus(Polynomial.symbol(`u${axis}`)));
  const squared = Polynomial.sum(c.map((part) => part.pow(2)));
  return { v, c, squared, cubed: c.map((part) => part.times(squared)) };
}

export const about = (integral: Integral, u: readonly Expr[]): ((polynomial: Polynomial | number) => Expr) => {
  const values = Object.fromEntries(u.map((speed, axis) => [`u${axis}`, speed]));
  return (polynomial) => integral(polynomial, values);
};
