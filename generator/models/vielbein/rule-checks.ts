/**
 * Checks of a rule and its matrices by the paper's route, which is through the orthonormal polynomials h_l. The
 * derivation takes the matrices from Lagrange's polynomials instead.
 */
import { range } from "../../algebra/lists.js";
import { exp, type Long, pi, rounded, total, withDigits } from "../../algebra/long.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { binomial, rising } from "../../algebra/rational.js";
import { erf } from "../../algebra/special.js";
import { type Auditor, type Pair, Wide } from "../../audit/auditor.js";
import { hermiteSign, type LongOrdinate, ordinatesIn } from "../../audit/ordinates.js";
import { dotLong, enclose } from "../../audit/rules.js";
import {
  monomialCoefficients,
  type Recurrence,
  recurrenceFromMoments,
  squaredNorms,
} from "../../quadrature/recurrence.js";
import type { RuleShape } from "./options.js";

/** Each is a combination of all the polynomials, so a wrong entry anywhere shows. */
const PROBES = 3;

export class LongRule {
  private readonly recurrence: Recurrence;
  private readonly norms: readonly Long[];

  constructor(
    private readonly auditor: Auditor,
    private readonly name: string,
    private readonly shape: RuleShape,
    private readonly scale: number,
  ) {
    const Long = withDigits(Wide.precision + 10 + 2 * shape.points);
    const { alpha, beta } = recurrenceFromMoments(this.moments(Long));
    this.recurrence = { alpha: alpha.map((a) => rounded(a, Wide)), beta: beta.map((b) => rounded(b, Wide)) };
    this.norms = squaredNorms(this.recurrence).map((norm) => norm.sqrt());
  }

  /** All momenta in ascending order, each with the root of its weight. */
  get ordinates(): LongOrdinate[] {
    return this.bothSigns((sign, { node, weight }) => ({ node: node.times(sign), weight: weight.sqrt() }));
  }

  /** The factor of the equilibrium at those, over the roots of the weights: Eq. 4.24, whose two halves add up to Eq. 4.22. */
  equilibrium(u: Long, temperature: Long): Long[] {
    const { isHalfRange, order } = this.shape;
    const [ahead, behind] = [u, u.neg()].map((drift) => halfMoments(drift, temperature, order));
    const whole = ahead.map((moment, s) => moment.plus(behind[s].times((-1) ** s)));
    const { alpha, beta } = this.recurrence;
    const powers = monomialCoefficients({ alpha: alpha.slice(0, order + 1), beta });
    return this.bothSigns((sign, { node, weight }) => {
      const moments = !isHalfRange ? whole : sign > 0 ? ahead : behind;
      const shares = powers.map((row, l) => dotLong(row, moments).div(this.norms[l]));
      return dotLong(shares, this.polynomialsAt(node, order + 1).values).times(weight.sqrt());
    });
  }

  check(): void {
    this.checkNodes();
    this.checkPolynomials();
    this.checkDerivative();
  }

  private get listed(): LongOrdinate[] {
    return ordinatesIn(this.auditor, this.name);
  }

  private bothSigns<T>(of: (sign: number, ordinate: LongOrdinate) => T): T[] {
    const { listed } = this;
    const negative = this.shape.isHalfRange ? listed.toReversed().map((ordinate) => of(-1, ordinate)) : [];
    return [...negative, ...listed.map((ordinate) => of(1, ordinate))];
  }

  /** Over a half, the weight has the moments 2^(k/2) Γ((k + 1)/2) scale^k / 2√π. */
  private moments(Long: typeof Wide): Long[] {
    const { isHalfRange, points } = this.shape;
    const odd = isHalfRange ? Long.div(1, pi(Long).times(2).sqrt()) : 0;
    return range(2 * points).map((k) =>
      rising(k % 2 === 0 ? 0.5 : 1, k >> 1)
        .toLong(Long)
        .times(Long.pow(2, k >> 1))
        .times(k % 2 === 1 ? odd : isHalfRange ? 0.5 : 1)
        .times(Long.pow(this.scale, k)),
    );
  }

  private polynomialsAt(x: Long, count: number): { values: Long[]; slopes: Long[] } {
    const { alpha, beta } = this.recurrence;
    const values = [new Wide(1)];
    const slopes = [new Wide(0)];
    for (let l = 0; l + 1 < count; l++) {
      const next = (series: readonly Long[]): Long =>
        x
          .minus(alpha[l])
          .times(series[l])
          .minus(beta[l].times(series[l - 1] ?? 0));
      slopes.push(next(slopes).plus(values[l]));
      values.push(next(values));
    }
    const normed = (series: readonly Long[]): Long[] => series.map((value, l) => value.div(this.norms[l]));
    return { values: normed(values), slopes: normed(slopes) };
  }

  private entry(id: string, ...indices: number[]): Long {
    return this.auditor.value(`${this.name}.${id}${indices.map((n) => `[${n}]`).join("")}`, 0);
  }

  private checkNodes(): void {
    const { auditor, name, shape, scale } = this;
    const pairs = (): Pair[] => {
      const { listed } = this;
      let terms = listed.map(({ weight }) => weight);
      return this.moments(Wide).map((moment): Pair => {
        // A moment that is 0 is measured against the size of its terms.
        const sum = total(terms);
        const size = total(terms.map((term) => term.abs()));
        terms = terms.map((term, n) => term.times(listed[n].node));
        return [sum.plus(size), moment.plus(size)];
      });
    };
    auditor.equal(
      `${name}.exact`,
      `the rule has the moments of its weight up to degree ${2 * shape.points - 1}`,
      pairs,
      0,
    );
    if (shape.isHalfRange) return;
    const sign = hermiteSign(shape.points, 1);
    const ids = range(shape.points).map((k) => `${name}.node[${k}]`);
    enclose(auditor, `${name}.enclosed`, `in exact arithmetic, Hermite's He_${shape.points}`, ids, (x) =>
      sign(x.div(scale)),
    );
  }

  private checkPolynomials(): void {
    const count = this.shape.order + 1;
    const pairs = (): Pair[] =>
      this.listed.flatMap(({ node, weight }, k) =>
        this.polynomialsAt(node, count).values.flatMap((value, l): Pair[] => [
          [this.entry("mode", k, l), value.times(weight.sqrt())],
          [total(range(l + 1).map((s) => this.entry("power", l, s).times(node.pow(s)))), value],
        ]),
      );
    this.auditor.equal(
      `${this.name}.orthonormal`,
      "the equilibrium's polynomials obey the recurrence of the weight",
      pairs,
    );
  }

  private checkDerivative(): void {
    const { auditor, name, shape, scale } = this;
    const atNodes = this.listed.map(({ node, weight }) => ({
      root: weight.sqrt(),
      ...this.polynomialsAt(node, shape.points),
    }));
    const byParts = (): Pair[] => {
      const columns = atNodes.map((_, j) => atNodes.map((_, k) => this.entry("derivative", k, j)));
      return range(PROBES).flatMap((seed) => {
        const shares = range(shape.points).map((l) => new Wide(Math.cos((seed + 1) * (l + 1) ** 2)));
        const probe = atNodes.map(({ root, values }) => dotLong(shares, values).times(root));
        return atNodes.map(({ root, slopes }, j): Pair => [
          dotLong(probe, columns[j]),
          dotLong(shares, slopes).times(root).neg(),
        ]);
      });
    };
    const statement = `against ${PROBES} polynomials of degree ${shape.points - 1}, the matrix K integrates by parts`;
    auditor.equal(`${name}.derivative`, statement, byParts, 1);
    if (!shape.isHalfRange) return;
    const atZero = this.polynomialsAt(new Wide(0), shape.points).values;
    const factor = pi(Wide).times(8).sqrt().times(scale).sqrt();
    const pairs = (): Pair[] =>
      atNodes.map(({ root, values }, k) => [
        this.entry("crossing", k),
        dotLong(atZero, values).times(root).div(factor),
      ]);
    auditor.equal(`${name}.crossing`, "what crosses p = 0 is the sum of h_l(0) h_l of Eq. 4.17", pairs, 1);
  }
}

/** ∫ p^s g dp over p > 0, by Eqs. 4.24 and 4.25. */
function halfMoments(u: Long, temperature: Long, order: number): Long[] {
  const x = Polynomial.symbol("x");
  const [plus, minus] = [2, -2].map((factor) =>
    range(order).reduce(
      (all, s) => [...all, all[s].derivative("x").plus(all[s].times(x).times(factor))],
      [Polynomial.one],
    ),
  );
  const zeta = u.div(temperature.times(2).sqrt());
  const parts = [erf(zeta).plus(1), exp(zeta.pow(2).neg()).times(2).div(pi(Wide).sqrt())];
  return plus.map((polynomial, s) => {
    const star = Polynomial.sum(range(s).map((j) => plus[j].times(minus[s - j - 1]).times(binomial(s, j))));
    const values = [polynomial, star].map((part) => part.evaluate({ x: zeta }, Wide));
    return dotLong(parts, values).times(temperature.div(2).sqrt().pow(s)).div(2);
  });
}
