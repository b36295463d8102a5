/**
 * I3, Eq. 66, which is nearly all the work. With S the shift by ρθ and A(g, h) = Ψ'[g Sh], the radius ρ gives Sf A(g, h).
 * The radius -ρ gives S⁻¹[f A(h, g)], from the same filtered products. Both are summed over their terms before they are
 * transformed. The products outgrow the cache, so the pass that takes out one radius's puts in those of the next.
 */
import { range } from "../../algebra/lists.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { constantAt, loop, mapped, type Place, type Planes, type Running } from "../../ir/planes.js";
import { formula } from "../../notation/graph.js";
import { circle } from "../../numerics/circle.js";
import { type Complex, conjugate, plus, scaled, times, total } from "../../numerics/fourier.js";
import { directionOf, eachMode, MULTIPLIERS, radiiOf } from "./multipliers.js";
import type { SpinOptions } from "./options.js";
import { complexPlanes, type Padded } from "./padded.js";
import { type Numbered, numbered, type Term } from "./terms.js";

/** What collision.ts has worked out, and where it wants the result. */
interface Shared {
  readonly grid: Padded;
  readonly multipliers: Planes<readonly [Expr]>;
  readonly spectrum: Planes<Complex>;
  readonly values: Planes<Complex>;
  readonly filtered: Planes<Complex>;
  readonly sum: Planes<Complex>;
  readonly result: Planes<Complex>;
  readonly weight: Expr;
}

/** The g and h of the terms, in both orders. */
export const pairsOf = (triples: readonly Term[]): Numbered =>
  numbered(
    triples.flatMap(({ g, h }) => [
      [g, h],
      [h, g],
    ]),
  );

const eachComponent = (body: (k: Running) => Statement[]): Statement[] => loop("k", 4, body);

export class Cubic {
  private readonly pairs: Numbered;
  private readonly radii: ReturnType<typeof radiiOf>;
  /** The shifts by an even and by an odd radius, as factors of the modes. */
  private readonly phases: Planes<Complex>;
  private readonly shifted: Planes<Complex>;
  /** One row of what the radius -ρ gives, before it is shifted back. */
  private readonly reflected: Planes<Complex>;

  constructor(
    private readonly options: SpinOptions,
    private readonly triples: readonly Term[],
    private readonly shared: Shared,
  ) {
    const { modes, size } = shared.grid;
    this.pairs = pairsOf(triples);
    this.radii = radiiOf(options.radii);
    this.phases = complexPlanes("phases", 2, modes, modes);
    this.shifted = complexPlanes("shifted", 4, size, size);
    this.reflected = complexPlanes("reflected", 4, 1, size);
  }

  statements(): Statement[] {
    const { grid, multipliers, filtered, result } = this.shared;
    const { radii, phases, reflected } = this;
    const eachRadius = (m: Running): Statement[] => {
      const [now, next] = [0, 1].map((ahead) => mapped(m, (n) => (n + ahead) % 2));
      const radial = constantAt("radius.weights", m, (n) => radii[n].weight);
      const weight = formula({ R: this.options.radius, size: grid.size, angular: this.shared.weight, radial })`
        ring = R / size^2 * angular radial`;
      const shiftedBack = (k: Running, row: Running, column: Running, value: Complex): Statement[] => {
        const back = times(conjugate(phases.at(now, row, column)), value);
        return result.set(k, row, column, plus(result.at(k, row, column), back));
      };
      return [
        ...this.eachPair((pair) =>
          grid.filter(pair, (row, column) => multipliers.at(MULTIPLIERS.across, row, column)[0]),
        ),
        // What the last radius puts in is not used.
        ...this.shiftColumns(
          next,
          constantAt("radius.nodes", m, (n) => radii[(n + 1) % radii.length].node),
        ),
        ...loop("ix", grid.size, (x) => [
          ...this.eachPair((pair) => grid.leaveRow(pair, x, (y, value) => filtered.set(pair, 0, y, value))),
          ...loop("iy", grid.size, (y) => this.combine(weight, x, y)),
          ...this.enterRow(x),
          ...eachComponent((k) => grid.gatherRow(k, x, (y) => reflected.at(k, 0, y))),
        ]),
        ...eachComponent((k) => grid.gatherColumns(k, (row, column, value) => shiftedBack(k, row, column, value))),
      ];
    };
    return [
      ...this.shiftColumns(0, radii[0].node),
      ...loop("ix", grid.size, (x) => this.enterRow(x)),
      ...loop("m", radii.length, eachRadius),
    ];
  }

  private eachPair(body: (pair: Running) => Statement[]): Statement[] {
    return loop("pair", this.pairs.all.length, body);
  }

  /** The first half of the way to SW, for a radius as a share of R. */
  private shiftColumns(plane: Place, node: Expr): Statement[] {
    const { grid, spectrum } = this.shared;
    const { options, phases } = this;
    const scope = { R: options.radius, L: options.box, node, theta: directionOf(options, 0) };
    return [
      ...eachMode(grid.modes, (row, column, mode) => {
        const [cosine, sine] = circle(formula(scope, { mode })`R / L * node dot(mode, theta)`);
        return phases.set(plane, row, column, [cosine, sine]);
      }),
      ...eachComponent((k) =>
        grid.spreadColumns(k, (row, column) => times(phases.at(plane, row, column), spectrum.at(k, row, column))),
      ),
    ];
  }

  /** One row of SW, and of each g Sh. */
  private enterRow(x: Running): Statement[] {
    const { grid, values } = this.shared;
    const { pairs, shifted } = this;
    return [
      ...eachComponent((k) => grid.spreadRow(k, x, (y, value) => shifted.set(k, x, y, value))),
      ...this.eachPair((pair) => {
        const [g, h] = [0, 1].map((part) => mapped(pair, (n) => pairs.all[n][part]));
        return grid.enterRow(pair, x, (y) => times(values.at(g, x, y), shifted.at(h, x, y)));
      }),
    ];
  }

  private combine(weight: Expr, x: Running, y: Running): Statement[] {
    const { values, filtered, sum } = this.shared;
    const { triples, pairs, shifted, reflected } = this;
    return range(4).flatMap((k) => {
      const terms = triples.filter(({ out }) => out === k);
      const summed = (factors: Planes<Complex>, pairOf: (g: number, h: number) => number): Complex => {
        const parts = terms.map(({ f, g, h, coefficient }) =>
          scaled(coefficient, times(factors.at(f, x, y), filtered.at(pairOf(g, h), 0, y))),
        );
        return scaled(weight, total(parts));
      };
      const forward = summed(shifted, pairs.of);
      const backward = summed(values, (g, h) => pairs.of(h, g));
      return [...sum.set(k, x, y, plus(sum.at(k, x, y), forward)), ...reflected.set(k, 0, y, backward)];
    });
  }
}
