/**
 * The estimate of f, Eqs. 2.12 to 2.14. A particle has a share φ_l(v) in each cell l, and the smoothing kernel is
 * g(v, w) = Σ φ_l(v) φ_l(w)/dv³. That is symmetric and has the integral 1, as Eq. 2.6 asks, and it lets a trial cost the
 * same however many particles there are.
 */
import {
  abs,
  add,
  and,
  div,
  floor,
  less,
  lessEqual,
  mul,
  named,
  ONE,
  or,
  parameter,
  pow,
  select,
  sub,
  sum,
} from "../../ir/build.js";
import { iterate } from "../../ir/control.js";
import type { Expr, Put } from "../../ir/expression.js";
import { MOST_ROUNDS, Pool } from "../../ir/pools.js";
import { PARTICLES, velocityOf } from "./chain.js";
import type { ParticleOptions } from "./options.js";

export interface Share {
  readonly cell: readonly Expr[];
  readonly weight: Expr;
  readonly inside: Expr;
  /** In the pool, or 0 for a cell beyond the mesh. */
  readonly position: Expr;
}

const SIDE = parameter("meshCells");
const COUNTS = new Pool("counts", pow(SIDE, 3));

export class Mesh {
  constructor(
    private readonly options: ParticleOptions,
    private readonly width: Expr,
  ) {}

  /** The occupation that one particle gives a cell. */
  unit(density: Expr): Expr {
    return named("unit", div(density, mul(PARTICLES, pow(this.width, 3))));
  }

  sharesOf(v: readonly Expr[]): Share[] {
    const corners = v.reduce<{ cell: Expr[]; weight: Expr }[]>(
      (earlier, part) =>
        this.along(part).flatMap(([index, weight]) =>
          earlier.map((corner) => ({ cell: [...corner.cell, index], weight: mul(corner.weight, weight) })),
        ),
      [{ cell: [], weight: ONE }],
    );
    const middle = mul(0.5, sub(SIDE, 1));
    return corners.map(({ cell, weight }) => {
      const inside = named("inside", and(...cell.map((index) => lessEqual(abs(sub(index, middle)), middle))));
      const position = cell.reduceRight((higher, index) => add(mul(higher, SIDE), index));
      return { cell, weight, inside, position: named("position", select(inside, position, 0)) };
    });
  }

  /** The particles in a cell. Beyond the mesh they are none, or are counted one by one. */
  countIn({ cell, inside, position }: Share): Expr {
    if (this.options.outside === "empty") return named("count", select(inside, COUNTS.at(position), 0));
    const { values } = iterate("search", MOST_ROUNDS, { other: 0, found: 0 }, ([other, found]) => {
      const weights = velocityOf(other, "u").map((part, axis) =>
        sum(this.along(part).map(([index, weight]) => select(less(abs(sub(index, cell[axis])), 0.5), weight, 0))),
      );
      return {
        next: [add(other, 1), add(found, mul(...weights))],
        done: or(inside, lessEqual(PARTICLES, add(other, 1))),
      };
    });
    return named("count", select(inside, COUNTS.at(position), values[1]));
  }

  /** Adds a particle to the counts, or with -1 takes it out. */
  enter(shares: readonly Share[], sign: number): Put[] {
    return shares.map(({ weight, inside, position }) => COUNTS.add(position, select(inside, mul(sign, weight), 0)));
  }

  /** The cells along one axis in which a velocity has a share. The mesh is centred on 0. */
  private along(speed: Expr): [index: Expr, weight: Expr][] {
    const place = add(mul(speed, named("fineness", div(1, this.width))), mul(0.5, SIDE));
    if (this.options.smoothing === "cells") return [[floor(place), ONE]];
    const below = floor(sub(place, 0.5));
    const above = sub(sub(place, 0.5), below);
    return [
      [below, sub(1, above)],
      [add(below, 1), above],
    ];
  }
}
