/**
 * The part of Cc + Cd that one angle gives. The unpaired modes make even real data complex, and the midpoint of a step is
 * kept so. Both `given` and `part` therefore hold the real parts of all four grids, and then the imaginary parts.
 */
import { range } from "../../algebra/lists.js";
import { div, mul, ONE, parameter, ZERO } from "../../ir/build.js";
import { index, load, store } from "../../ir/control.js";
import type { Expr, Index, Kernel, Statement } from "../../ir/expression.js";
import { indexAt, loop, mapped, type Place, type Planes, type Running } from "../../ir/planes.js";
import { formula } from "../../notation/graph.js";
import { type Complex, NOUGHT, plus, scaled, times, total, transformed } from "../../numerics/fourier.js";
import { Cubic, pairsOf } from "./cubic.js";
import { eachMode, MULTIPLIERS, multipliers } from "./multipliers.js";
import type { SpinOptions } from "./options.js";
import { complexPlanes, Padded } from "./padded.js";
import { type Form, type Numbered, numbered, type Terms, UNIT } from "./terms.js";

const COMPONENTS = range(4);

/** What multiplies the modes of f, those of g, and those of their product, in Eqs. 55 and 63. */
const SEPARATIONS = {
  I1: [MULTIPLIERS.none, MULTIPLIERS.staggered, MULTIPLIERS.principal],
  I2: [MULTIPLIERS.along, MULTIPLIERS.across, MULTIPLIERS.none],
  I4: [MULTIPLIERS.none, MULTIPLIERS.across, MULTIPLIERS.along],
} as const;

const line = (
  sign: number,
  length: number,
  read: (n: number) => Complex,
  write: (n: number, value: Complex) => Statement[],
): Statement[] => transformed(length, read, (codelet, values) => codelet.transform(values, sign), write);

class Share {
  private readonly grid: Padded;
  private readonly table: ReturnType<typeof multipliers>;
  /** Each factor under each multiplier that it needs. The first four are W itself. */
  private readonly factors: Numbered;
  private readonly spectrum: Planes<Complex>;
  private readonly values: Planes<Complex>;
  /** One row of each filtered product. */
  private readonly filtered: Planes<Complex>;
  /** The result is the modes of `sum`, which lies on the padded grid, plus `result`. */
  private readonly sum: Planes<Complex>;
  private readonly result: Planes<Complex>;
  /** π/J, with the factor of Cd. */
  private readonly weight: Expr;

  constructor(
    private readonly options: SpinOptions,
    private readonly terms: Terms,
  ) {
    const { modes, angles } = options;
    const needed = terms.forms.flatMap(({ integral, products }) =>
      products.flatMap(({ f, g }) => [f, g].map((factor, n) => [factor, SEPARATIONS[integral][n]])),
    );
    this.factors = numbered([...COMPONENTS.map((k) => [k, MULTIPLIERS.none]), ...needed]);
    const products = Math.max(terms.forms.length, pairsOf(terms.triples).all.length);
    this.grid = new Padded(modes, COMPONENTS.length, products);
    this.table = multipliers(options);
    const { size } = this.grid;
    this.spectrum = complexPlanes("spectrum", UNIT + 1, modes, modes);
    this.values = complexPlanes("values", this.factors.all.length, size, size);
    this.filtered = complexPlanes("filtered", products, 1, size);
    this.sum = complexPlanes("sum", COMPONENTS.length, size, size);
    this.result = complexPlanes("result", COMPONENTS.length, modes, modes);
    this.weight = formula({ J: angles, dissipation: parameter("dissipation") })`weight = pi / J * dissipation`;
  }

  statements(): Statement[] {
    return [
      ...this.table.statements,
      ...this.analyse(),
      ...this.spread(),
      ...this.separable(),
      ...this.cubic(),
      ...this.synthesise(),
    ];
  }

  private componentAt(part: number, k: Place, y: Place, x: Place): Index {
    const { modes } = this.options;
    return index(4 * part * modes ** 2, indexAt(k, modes ** 2), indexAt(y, modes), indexAt(x));
  }

  /** Eq. 44. The grid starts at -L rather than 0, which is a shift that the operator does not notice. */
  private analyse(): Statement[] {
    const { spectrum, result } = this;
    const { modes } = this.options;
    const given = (k: Place, y: Place, x: Place): Complex => [
      load("given", this.componentAt(0, k, y, x)),
      load("given", this.componentAt(1, k, y, x)),
    ];
    return [
      ...loop("k", COMPONENTS.length, (k) => [
        ...loop("iy", modes, (y) =>
          line(
            -1,
            modes,
            (x) => given(k, y, x),
            (column, value) => spectrum.set(k, y, column, value),
          ),
        ),
        ...loop("mx", modes, (column) =>
          line(
            -1,
            modes,
            (y) => spectrum.at(k, y, column),
            (row, value) => spectrum.set(k, row, column, scaled(div(1, modes ** 2), value)),
          ),
        ),
      ]),
      ...eachMode(modes, (row, column, mode) => [
        ...spectrum.set(UNIT, row, column, [formula({ mode })`abs(mode[0]) + abs(mode[1]) < 1/2 ? 1 : 0`, ZERO]),
        ...COMPONENTS.flatMap((k) => result.set(k, row, column, NOUGHT)),
      ]),
    ];
  }

  private spread(): Statement[] {
    const { grid, factors, table } = this;
    return loop("factor", factors.all.length, (n) => {
      const [source, multiplier] = [0, 1].map((part) => mapped(n, (position) => factors.all[position][part]));
      const multiplied = (row: Running, column: Running): Complex => {
        const [factor] = table.table.at(multiplier, grid.positionsOf(row), grid.positionsOf(column));
        return scaled(factor, this.spectrum.at(source, row, column));
      };
      return [
        ...grid.spreadColumns(0, multiplied),
        ...loop("ix", grid.size, (x) => grid.spreadRow(0, x, (y, value) => this.values.set(n, x, y, value))),
      ];
    });
  }

  /** I1, I2 and I4, which start the sum. */
  private separable(): Statement[] {
    const { grid, factors, values, filtered, sum } = this;
    const { forms } = this.terms;
    const productOf = ({ integral, products }: Form, x: Place, y: Place): Complex =>
      total(
        products.map(({ f, g, coefficient }) => {
          const [a, b] = [f, g].map((factor, n) => values.at(factors.of(factor, SEPARATIONS[integral][n]), x, y));
          return scaled(coefficient, times(a, b));
        }),
      );
    const componentOf = (k: number, x: Place, y: Place): Complex =>
      total(
        forms.flatMap(({ integral, uses }, n) =>
          uses
            .filter(({ out }) => out === k)
            .map(({ h, coefficient }) => {
              const weight = integral === "I1" ? ONE : this.weight;
              const value = scaled(div(mul(coefficient, weight), grid.size ** 2), filtered.at(n, 0, y));
              return h === UNIT ? value : times(values.at(h, x, y), value);
            }),
        ),
      );
    return [
      ...loop("ix", grid.size, (x) => [
        ...loop("iy", grid.size, (y) => forms.flatMap((form, n) => filtered.set(n, 0, y, productOf(form, x, y)))),
        ...loop("form", forms.length, (n) => grid.enterRow(n, x, (y) => filtered.at(n, 0, y))),
      ]),
      ...loop("form", forms.length, (n) => {
        const multiplier = mapped(n, (position) => SEPARATIONS[forms[position].integral][2]);
        return grid.filter(n, (row, column) => this.table.table.at(multiplier, row, column)[0]);
      }),
      ...loop("ix", grid.size, (x) => [
        ...loop("form", forms.length, (n) => grid.leaveRow(n, x, (y, value) => filtered.set(n, 0, y, value))),
        ...loop("iy", grid.size, (y) => COMPONENTS.flatMap((k) => sum.set(k, x, y, componentOf(k, x, y)))),
      ]),
    ];
  }

  private cubic(): Statement[] {
    const { options, terms, grid, table, spectrum, values, filtered, sum, result, weight } = this;
    const shared = { grid, multipliers: table.table, spectrum, values, filtered, sum, result, weight };
    return terms.triples.length > 0 ? new Cubic(options, terms.triples, shared).statements() : [];
  }

  private synthesise(): Statement[] {
    const { grid, sum, result } = this;
    const { modes } = this.options;
    return loop("k", COMPONENTS.length, (k) => [
      ...loop("ix", grid.size, (x) => grid.gatherRow(0, x, (y) => sum.at(k, x, y))),
      ...grid.gatherColumns(0, (row, column, value) =>
        result.set(k, row, column, scaled(div(1, grid.size ** 2), plus(result.at(k, row, column), value))),
      ),
      ...loop("mx", modes, (column) =>
        line(
          1,
          modes,
          (row) => result.at(k, row, column),
          (y, value) => result.set(k, y, column, value),
        ),
      ),
      ...loop("iy", modes, (y) =>
        line(
          1,
          modes,
          (column) => result.at(k, y, column),
          (x, value) => value.map((number, part) => store("part", this.componentAt(part, k, y, x), number)),
        ),
      ),
    ]);
  }
}

export function collide(options: SpinOptions, terms: Terms): Kernel {
  return {
    name: "collide",
    purpose: "The part of Cc + Cd that one angle gives.",
    body: new Share(options, terms).statements(),
  };
}
