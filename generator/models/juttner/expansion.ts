/**
 * The truncated equilibrium f_N = w(E) Σ_kl a_kl R_kl(E) ρ_l g_l C_l(ξ), where ξ is the cosine between momentum and flow.
 * C_l is Legendre's polynomial in 3 dimensions and Chebyshev's in 2, and g_l is 1/⟨C_l²⟩. The R_kl are monic and
 * orthogonal under p^(d-2) ρ_l² w(E). Since w^l C_l(ξ) is a polynomial in v·w and w², nothing divides by the speed.
 */
import { range, remember } from "../../algebra/lists.js";
import { Rational } from "../../algebra/rational.js";
import { add, dot, fact, mul, named, ONE, pow, sum } from "../../ir/build.js";
import { forEach, type Row, Scratch } from "../../ir/control.js";
import type { Constant, Expr, Index, Statement } from "../../ir/expression.js";
import { fold } from "../../ir/fold.js";
import { formula, vector } from "../../notation/graph.js";
import { monomialCoefficients, recurrenceOnNodes, squaredNorms, valuesAt } from "../../quadrature/recurrence.js";
import { type Direction, type Momenta, SOURCE } from "./momenta.js";
import type { Motion } from "../../numerics/motion.js";
import type { JuttnerOptions } from "./options.js";
import { familyA, familyB, type Projections } from "./projections.js";

/** Constants for one l. */
interface RadialBasis {
  /** [k][j]: the coefficient of x^j in R_kl, over the squared norm of R_kl. */
  readonly duals: readonly (readonly Constant[])[];
  /** [r][k]: the Gauss weight times ρ_l R_kl, at radial node r. */
  readonly values: readonly (readonly Constant[])[];
}

type Directed = Pick<Row<Direction>, "constant">;

/** A direction of a loop, as seen from a flow. */
export interface Bearing {
  readonly cosines: readonly Expr[];
  /** v·w, for the unit vector v. */
  readonly along: Expr;
  /** The direction's weight times Σ_l amplitudes[l] w^l g_l C_l(ξ). */
  series(amplitudes: readonly Expr[]): Expr;
}

export class Expansion {
  readonly projections: Projections;
  /** The monic angular polynomials obey c_(l+1) = ξ c_l - steps[l] c_(l-1). */
  private readonly steps: readonly Constant[];
  /** g_l C_l / c_l. */
  private readonly scales: readonly Constant[];
  private readonly bases: readonly RadialBasis[];
  private readonly tables: Map<Direction, readonly Constant[]> = new Map();

  constructor(
    options: JuttnerOptions,
    readonly momenta: Momenta,
  ) {
    const { family, order, radialOrder, dimensions: d } = options;
    this.projections = family === "A" ? familyA(options) : familyB(options);
    const shared = family === "A" ? radialBasis(momenta, radialOrder, 0, "") : undefined;
    this.bases = range(order + 1).map((l) => shared ?? radialBasis(momenta, order - l, l, `[${l}]`));

    // Gegenbauer's recurrence for the weight (1 - ξ²)^((d - 3)/2). C_l is c_l / c_l(1), and ⟨c_l²⟩ the product of the steps.
    const steps = range(order + 1).map((l) =>
      l < 2 ? Rational.of(l, d) : Rational.of(l * (l + d - 3), (2 * l + d - 2) * (2 * l + d - 4)),
    );
    const atOne = [Rational.one, Rational.one];
    for (let l = 1; l < order; l++) atOne.push(atOne[l].minus(steps[l].times(atOne[l - 1])));
    this.steps = steps.map((step, l) =>
      fact(`angular.step[${l}]`, `coefficient ${l} of the angular recurrence`, SOURCE, step),
    );
    this.scales = atOne.map((value, l) =>
      fact(
        `angular.scale[${l}]`,
        `the leading coefficient of g_${l} C_${l}`,
        SOURCE,
        steps.slice(1, l + 1).reduce((scale, step) => scale.div(step), value),
      ),
    );
  }

  /** [l][k]: a_kl / w^l, times the constant of the measure. */
  coefficients(projections: readonly (readonly Expr[])[]): Expr[][] {
    return this.bases.map(({ duals }, l) => duals.map((dual, k) => named(`a${k}_${l}`, dot(dual, projections[l]))));
  }

  /** [r][l]: what `Bearing.series` turns into the population of radial node r. */
  amplitudes(projections: readonly (readonly Expr[])[]): Expr[][] {
    const a = this.coefficients(projections);
    return this.momenta.energies.map((_, r) =>
      this.bases.map(({ values }, l) => named(`amplitude${r}_${l}`, dot(values[r], a[l]))),
    );
  }

  /**
   * The same amplitudes, after some statements. Where every l has the same radial basis, those are a loop over l, which
   * keeps the kernels of a high order short.
   */
  amplitudesInLoop(projections: readonly (readonly Expr[])[]): { statements: Statement[]; amplitudes: Expr[][] } {
    const [basis] = this.bases;
    if (this.bases.some((other) => other !== basis))
      return { statements: [], amplitudes: this.amplitudes(projections) };
    const { duals, values } = basis;
    const degrees = range(projections.length);
    const given = new Scratch("projection", duals.length * degrees.length);
    const found = new Scratch("amplitude", values.length * degrees.length);
    const place = (n: number, l: number): number => n * degrees.length + l;
    const loop = forEach("degree", degrees, (row) => {
      const at = (n: number): Index => row.index((l) => place(n, l));
      const moments = duals.map((_, j) => given.load(at(j)));
      const a = duals.map((dual, k) => named(`a${k}`, dot(dual, moments)));
      return values.map((atNode, r) => found.store(at(r), dot(atNode, a)));
    });
    return {
      statements: [...projections.flatMap((ofL, l) => ofL.map((value, j) => given.store(place(j, l), value))), loop],
      amplitudes: values.map((_, r) => degrees.map((l) => named(`amplitude${r}_${l}`, found.load(place(r, l))))),
    };
  }

  /** [r]: the populations of radial node r in a gas at rest, summed over the directions. */
  atRest(moments: readonly Expr[]): Expr[] {
    const [{ duals, values }] = this.bases;
    const coefficients = duals.map((dual) => dot(dual, moments));
    return values.map((row) => dot(row, coefficients));
  }

  /** The population in a row that runs over all of them. */
  population(row: Row<number>, projections: readonly (readonly Expr[])[], motion: Motion): Expr {
    const { energies, directions } = this.momenta;
    const amplitudes = this.coefficients(projections).map((a, l) =>
      dot(
        a.map((_, k) => row.constant(`radial.value${l}_${k}`, (q) => this.bases[l].values[q % energies.length][k])),
        a,
      ),
    );
    const constant: Directed["constant"] = (name, of) =>
      row.constant(name, (q) => of(directions[Math.floor(q / energies.length)]));
    return this.bearing({ constant }, motion).series(amplitudes);
  }

  bearing(row: Directed, { w, squared }: Motion): Bearing {
    const cosines = cosinesOf(row, w.length);
    const along = named("along", dot(cosines, w));
    // For a flow along x the angles are fixed, and the polynomials are constants.
    const fixed = w.length === 1;
    const harmonics = fixed
      ? this.scales.map((_, l) => row.constant(`harmonic[${l}]`, (direction) => this.fixedHarmonics(direction)[l]))
      : this.monic(
          row.constant("direction.weight", ({ weight }) => weight),
          along,
          squared,
          (value) => named("harmonic", value),
        );
    const powers = this.scales.map((_, l) => (fixed ? pow(w[0], l) : 1));
    return {
      cosines,
      along,
      series: (amplitudes) => {
        const terms = vector({ scales: this.scales, powers, amplitudes, harmonics })`
          scales[i] powers[i] amplitudes[i] harmonics[i]`;
        // Opposite directions share the even part, and the odd part up to its sign.
        return add(...[0, 1].map((parity) => sum(terms.filter((_, l) => l % 2 === parity))));
      },
    };
  }

  private fixedHarmonics(direction: Direction): readonly Constant[] {
    return remember(this.tables, direction, () => {
      const j = this.momenta.directions.indexOf(direction);
      return this.monic(direction.weight, direction.cosines[0], ONE, fold).map(({ value }, l) =>
        fact(
          `direction[${j}].harmonic[${l}]`,
          `the weight of direction ${j} times the monic C_${l} of its cosine`,
          SOURCE,
          value,
        ),
      );
    });
  }

  /** weight × w^l c_l(ξ) for every l, from wξ and w². */
  private monic<T extends Expr>(weight: T, along: Expr, squared: Expr, keep: (value: Expr) => T): T[] {
    const c = [weight, keep(mul(weight, along))];
    for (let l = 1; l + 1 < this.scales.length; l++)
      c.push(
        keep(
          formula({ along, squared, steps: this.steps, c, l, below: l - 1 })`along c[l] - steps[l] squared c[below]`,
        ),
      );
    return c;
  }
}

export function cosinesOf(row: Directed, count: number): Expr[] {
  return range(count).map((axis) => row.constant(`direction.${"xyz"[axis]}`, ({ cosines }) => cosines[axis]));
}

/** The Gauss rule is exact for every product that orthogonality needs, so the polynomials are built on its nodes. */
function radialBasis({ energies }: Momenta, degree: number, l: number, label: string): RadialBasis {
  const rho = energies.map(({ momentum }) => momentum.value.pow(l));
  const weights = energies.map(({ weight }, r) => weight.value.times(rho[r]).times(rho[r]));
  const recurrence = recurrenceOnNodes(
    energies.map(({ kinetic }) => kinetic),
    weights,
    degree + 1,
  );
  const norms = squaredNorms(recurrence);
  return {
    duals: monomialCoefficients(recurrence).map((powers, k) =>
      powers.map((c, j) =>
        fact(
          `radial.dual${label}[${k}][${j}]`,
          `the coefficient of (E - m)^${j} in R_${k}, over its squared norm`,
          SOURCE,
          c.div(norms[k]),
        ),
      ),
    ),
    values: energies.map(({ kinetic, weight }, r) =>
      valuesAt(recurrence, kinetic)
        .slice(0, degree + 1)
        .map((value, k) =>
          fact(
            `radial.value${label}[${r}][${k}]`,
            `the Gauss weight times ${l > 0 ? `p^${l} ` : ""}R_${k} at radial node ${r}`,
            SOURCE,
            value.times(weight.value).times(rho[r]),
          ),
        ),
    ),
  };
}
