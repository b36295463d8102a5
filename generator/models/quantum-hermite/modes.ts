/**
 * The modes that a solver keeps, and the moments that they stand for.
 *
 * Along axes in which the gas neither varies nor moves, the odd modes are 0 and all such axes are alike. Their modes
 * above 2 act on no others and on no output. So one index, which is 0 or 2, stands for all of those axes.
 */
import { range } from "../../algebra/lists.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { factorial } from "../../algebra/rational.js";
import { add, div, mul, named, pow, sqrt, sum, ZERO } from "../../ir/build.js";
import { load, type Row } from "../../ir/control.js";
import type { Expr, Index } from "../../ir/expression.js";
import { inHermites } from "./basis.js";
import { centreOf, type HermiteOptions } from "./options.js";

export type Mode = readonly number[];

export const orderOf = (mode: Mode): number => mode.reduce((a, b) => a + b, 0);

/** Loops over more modes than this are never unrolled, which keeps the code of a high order short. */
const MOST_UNROLLED = 300;

export class Modes {
  /** With the index along x running fastest. */
  readonly all: readonly Mode[];
  readonly rolled: boolean;
  private readonly positions: ReadonlyMap<string, number>;

  constructor({ order, dimensions, velocities }: HermiteOptions) {
    const extend = (modes: readonly Mode[]): Mode[] =>
      modes.flatMap((mode) => range(order - orderOf(mode) + 1).map((a) => [a, ...mode]));
    this.all = range(velocities).reduce<Mode[]>(extend, velocities < dimensions ? [[0], [2]] : [[]]);
    this.rolled = this.all.length > MOST_UNROLLED;
    this.positions = new Map(this.all.map((mode, q) => [mode.join(), q]));
  }

  /** The component of the mode in a row. */
  componentOf(row: Row<Mode>): Index {
    return row.index((mode) => this.positionOf(mode));
  }

  /** The component of `f`, or -1 for a mode that is not kept. */
  positionOf(mode: Mode): number {
    return this.positions.get(mode.join()) ?? -1;
  }
}

export interface Moments {
  readonly density: Expr;
  readonly pressure: Expr;
  /** The velocity in ξ, along the axes in which the gas moves. */
  readonly drift: readonly Expr[];
  readonly velocity: readonly Expr[];
  stress(i: number, j: number): Expr;
  heatFlux(i: number): Expr;
}

/** Eq. 3.8, from the definitions of Eqs. 2.6 and 2.7. */
export function momentsOf(options: HermiteOptions, modes: Modes): Moments {
  const { dimensions, velocities, centreTemperature } = options;
  const axes = [..."xyz"].slice(0, dimensions);

  /** The integral of f Π He. No moment that is needed has two idle axes in it. */
  const hermiteMoment = (degrees: Mode): Expr => {
    const idle = degrees.slice(velocities);
    const mode = [...degrees.slice(0, velocities), ...(idle.length > 0 ? [orderOf(idle)] : [])];
    if (idle.some((a) => a % 2 === 1)) return ZERO;
    return mul(...mode.map((a) => sqrt(factorial(a))), load("f", modes.positionOf(mode)));
  };
  const powerMoment = ([n, ...later]: Mode, degrees: Mode = []): Expr =>
    n === undefined
      ? hermiteMoment(degrees)
      : sum(inHermites(n).map((share, a) => (share.isZero() ? ZERO : mul(share, powerMoment(later, [...degrees, a])))));

  const density = named("density", powerMoment(axes.map(() => 0)));
  const drift = range(velocities).map((i) =>
    named(`drift${"XYZ"[i]}`, mul(powerMoment(axes.map((_, j) => Number(i === j))), named("volume", div(1, density)))),
  );
  const integral = ({ terms }: Polynomial): Expr =>
    sum(
      terms.map(({ coefficient, powers }) =>
        mul(
          coefficient,
          ...drift.map((d, i) => pow(d, powers[`d${i}`] ?? 0)),
          powerMoment(axes.map((axis) => powers[axis] ?? 0)),
        ),
      ),
    );

  const c = axes.map((axis, i) => Polynomial.symbol(axis).minus(i < velocities ? Polynomial.symbol(`d${i}`) : 0));
  const squared = Polynomial.sum(c.map((part) => part.pow(2)));
  const speed = sqrt(centreTemperature);
  return {
    density,
    pressure: named("pressure", mul(centreTemperature, integral(squared.div(dimensions)))),
    drift,
    velocity: axes.map((_, i) => add(centreOf(options)[i], mul(speed, drift[i] ?? ZERO))),
    stress: (i, j) => mul(centreTemperature, integral(c[i].times(c[j]).minus(i === j ? squared.div(dimensions) : 0))),
    heatFlux: (i) => mul(centreTemperature, speed, integral(c[i].times(squared).div(2))),
  };
}
