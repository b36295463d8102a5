/**
 * The estimate of f, Eqs. 2.12 to 2.14. A particle has a share φ_l(v) in each cell l, and the smoothing kernel is
 * g(v, w) = Σ φ_l(v) φ_l(w)/dv³. That is symmetric and has the integral 1, as Eq. 2.6 asks, and it lets a trial cost the
 * same however many particles there are.
 */
import { add, and, floor, mul, named, ONE, parameter, pow, select, sub } from "../../ir/build.js";
import { iterate } from "../../ir/control.js";
import type { Expr, Put } from "../../ir/expression.js";
import { MOST_ROUNDS, Pool } from "../../ir/pools.js";
import { equations, formula } from "../../notation/graph.js";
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
    return formula({ n: density, N: PARTICLES, dv: this.width })`unit = n / (N dv^3)`;
  }

  sharesOf(v: readonly Expr[]): Share[] {
    const corners = v.reduce<{ cell: Expr[]; weight: Expr }[]>(
      (earlier, part) =>
        this.along(part).flatMap(({ index, weight }) =>
          earlier.map((corner) => ({ cell: [...corner.cell, index], weight: mul(corner.weight, weight) })),
        ),
      [{ cell: [], weight: ONE }],
    );
    const isInside = (index: Expr): Expr => formula({ index, SIDE })`abs(index - (SIDE - 1) / 2) <= (SIDE - 1) / 2`;
    return corners.map(({ cell, weight }) => {
      const inside = named("inside", and(...cell.map(isInside)));
      const position = cell.reduceRight((higher, index) => add(mul(higher, SIDE), index));
      return { cell, weight, inside, position: named("position", select(inside, position, 0)) };
    });
  }

  /** The particles in a cell. Beyond the mesh they are none, or are counted one by one. */
  countIn({ cell, inside, position }: Share): Expr {
    if (this.options.outside === "empty") return named("count", select(inside, COUNTS.at(position), 0));
    const { values } = iterate("search", MOST_ROUNDS, { other: 0, found: 0 }, ([other, found]) => {
      const weights = velocityOf(other, "u").map(
        (part, axis) => formula({ near: this.along(part), wanted: cell[axis] })`
          sum(abs(near[l].index - wanted) < 1/2 ? near[l].weight : 0)`,
      );
      return {
        next: [add(other, 1), add(found, mul(...weights))],
        done: formula({ inside, other, N: PARTICLES })`inside or other + 1 >= N`,
      };
    });
    return named("count", select(inside, COUNTS.at(position), values[1]));
  }

  /** Adds a particle to the counts, or with -1 takes it out. */
  enter(shares: readonly Share[], sign: number): Put[] {
    return shares.map(({ weight, inside, position }) => COUNTS.add(position, select(inside, mul(sign, weight), 0)));
  }

  /** The cells along one axis in which a velocity has a share. The mesh is centred on 0. */
  private along(v: Expr): { index: Expr; weight: Expr }[] {
    const { place, below, above } = equations({ v, dv: this.width, SIDE })`
      fineness = 1 / dv
      place    = v fineness + SIDE / 2
      below    = floor(place - 1/2)
      above    = place - 1/2 - below`;
    if (this.options.smoothing === "cells") return [{ index: floor(place), weight: ONE }];
    return [
      { index: below, weight: sub(1, above) },
      { index: add(below, 1), weight: above },
    ];
  }
}
