/** A relativistic equilibrium and its truncated expansion, by direct integration of their definitions. */
import { memoised, range } from "../algebra/lists.js";
import type { Long } from "../algebra/long.js";
import { Polynomial } from "../algebra/polynomial.js";
import { Rational, rising } from "../algebra/rational.js";
import { type Auditor, Wide } from "./auditor.js";
import { Ball } from "./ball.js";
import { comparison, type Evidence, type Picture, velocitySet } from "./evidence.js";
import {
  averagingRule,
  dotLong,
  harmonicsAt,
  harmonicStep,
  type Orthogonal,
  orthogonalPolynomials,
  raysOf,
  SKEW,
} from "./rules.js";
import { thermalMoments } from "./thermal-integrals.js";

export interface GasDefinition {
  readonly dimensions: number;
  /** 0 for a classical gas, 1 for fermions and -1 for bosons. */
  readonly sign: number;
  readonly mass: Rational;
  readonly family: "A" | "B";
  readonly order: number;
  readonly radialOrder: number;
  readonly energies: number;
  /** The components of momentum that are kept. */
  readonly axes: number;
  /** The temperature and (μ - m)/T of the weight. */
  readonly weight: { readonly temperature: Rational; readonly alpha: Rational };
}

export interface State {
  readonly temperature: Rational;
  /** (μ - m)/T. */
  readonly alpha: Rational;
  /** tanh of half the rapidity, which makes γ and u rational. */
  readonly boost: Rational;
}

/** All integrals are over p^(d-2) dE and the average over directions, without the measure's constant. */
export interface Equilibrium {
  readonly state: State;
  readonly gamma: Long;
  readonly speed: Long;
  readonly u: readonly Long[];
  /** Of (E - m)^a, at rest. */
  readonly atRest: readonly Long[];
  readonly density: Long;
  readonly pressure: Long;
  readonly energyDensity: Long;
  /** [l][j]: of (E - m)^j ρ_l C_l(ξ). */
  readonly projections: readonly (readonly Long[])[];
  /** [l][k]. */
  readonly coefficients: readonly (readonly Long[])[];
}

const wide = (value: Rational | Ball): Long =>
  value instanceof Ball ? value.toLong(Wide.precision) : value.toLong(Wide);
export const polynomialAt = (coefficients: readonly Long[], x: Long): Long =>
  coefficients.reduceRight((higher, c) => higher.times(x).plus(c));

export class RelativisticGas {
  /** Of the weight, in y = (E - m)/T0. */
  readonly moments: readonly Ball[];
  /** The R_kl of one l, in E - m. */
  readonly polynomials: (l: number) => Orthogonal<Long>[] = memoised((l: number) => this.orthogonalise(l));

  constructor(
    private readonly auditor: Auditor,
    private readonly gas: GasDefinition,
  ) {
    const { dimensions, sign, mass, energies, weight } = gas;
    // Going from moments to polynomials costs up to three digits a node.
    this.moments = thermalMoments(
      { dimensions, sign, alpha: weight.alpha, zeta: mass.div(weight.temperature) },
      2 * energies + 1,
      Wide.precision + 3 * energies,
    );
  }

  equilibrium(state: State): Equilibrium {
    const { dimensions: d, sign, mass, family, radialOrder, axes } = this.gas;
    const { temperature, alpha, boost } = state;
    const integrals = thermalMoments(
      { dimensions: d, sign, alpha, zeta: mass.div(temperature) },
      radialOrder + 1,
      Wide.precision - 10,
    );
    const atRest = integrals.map((integral, a) => wide(integral).times(wide(temperature.pow(d - 1 + a))));
    const [gamma, w] = [boost.pow(2).plus(1), boost.times(2)].map((part) => part.div(Rational.one.minus(boost.pow(2))));
    const projections = family === "A" ? this.massless(atRest, gamma, w, boost) : this.polynomial(atRest, gamma, w);
    const [m, [j0, j1, j2]] = [wide(mass), atRest];
    const [density, pressure] = [j1.plus(m.times(j0)), j2.plus(m.times(j1).times(2)).div(d)];
    return {
      state,
      atRest,
      projections,
      density,
      pressure,
      gamma: wide(gamma),
      speed: wide(w.div(gamma)),
      u: SKEW[axes - 1].map((part) => wide(part.times(w).div(gamma))),
      energyDensity: pressure.times(d).plus(m.times(m).times(j0)),
      coefficients: projections.map((row, l) =>
        this.polynomials(l).map(({ coefficients, squaredNorm }) => dotLong(coefficients, row).div(squaredNorm)),
      ),
    };
  }

  /** The truncated equilibrium at the nodes, each times its weights and `scale`. */
  populations(equilibrium: Equilibrium, scale: Long): Long[] {
    const { auditor, gas } = this;
    const rows = range(gas.energies).map((r) => {
      const weight = auditor.value(`radial.weight[${r}]`).times(scale);
      return this.amplitudes(equilibrium, auditor.value(`radial.node[${r}]`)).map((amplitude) =>
        amplitude.times(weight),
      );
    });
    return raysOf(auditor, gas.axes).flatMap(({ cosines, weight }) => {
      const harmonics = harmonicsAt(gas.dimensions, gas.order, dotLong(cosines, equilibrium.u).div(equilibrium.speed));
      return rows.map((row) => dotLong(row, harmonics).times(weight));
    });
  }

  /** N^μ and T^μν as sums over the populations. */
  tensors(): NonNullable<Evidence["moments"]> {
    const momenta = this.momenta();
    return this.indices().map((indices) => ({
      name: `${indices.length === 1 ? "N" : "T"}^${indices.map((mu) => "0xyz"[mu]).join("")}`,
      weights: momenta.map((p) => indices.map((mu) => p[mu]).reduce((a, b) => a.times(b))),
    }));
  }

  /** n U^μ and (ε + P) U^μ U^ν - P η^μν, in the order of `tensors`. */
  tensorsOf({ gamma, u, density, pressure, energyDensity }: Equilibrium): Long[] {
    const U = [gamma, ...u.map((part) => part.times(gamma))];
    return this.indices().map(([mu, nu]) =>
      nu === undefined
        ? density.times(U[mu])
        : energyDensity
            .plus(pressure)
            .times(U[mu])
            .times(U[nu])
            .plus(pressure.times(mu !== nu ? 0 : mu === 0 ? -1 : 1)),
    );
  }

  pictures(equilibrium: Equilibrium): Picture[] {
    const { axes, weight } = this.gas;
    const [mass, T0] = [this.gas.mass.toNumber(), weight.temperature.toNumber()];
    const points = this.momenta()
      .map((p) => p.map(Number))
      .map(([E, x, y]) => [x, y ?? Math.sqrt(Math.max(0, E * E - mass * mass - x * x))]);
    return [
      velocitySet("The momenta", "p along x", axes > 1 ? "p along y" : "p across x", points),
      this.overAngle(equilibrium, T0 / 2),
      this.overAngle(equilibrium, 3.5 * T0),
    ];
  }

  /** The truncated and the exact occupation at one kinetic energy. */
  overAngle(equilibrium: Equilibrium, kinetic: number): Picture {
    const [{ dimensions, sign, order, weight }, { state }] = [this.gas, equilibrium];
    const [mass, T0, alpha0, T, alpha] = [
      this.gas.mass,
      weight.temperature,
      weight.alpha,
      state.temperature,
      state.alpha,
    ].map((value) => value.toNumber());
    const [gamma, speed] = [equilibrium.gamma, equilibrium.speed].map(Number);
    const amplitudes = this.amplitudes(equilibrium, new Wide(kinetic).plus(mass));
    const momentum = Math.sqrt(kinetic * (kinetic + 2 * mass));
    const title = `E - m = ${Number(kinetic.toPrecision(3))}, at T = ${T} and |u| = ${speed.toPrecision(2)}`;
    return comparison(
      title,
      "angle to the flow",
      "occupation",
      range(61).map((n) => (Math.PI * n) / 60),
      {
        truncated: (angle) =>
          dotLong(amplitudes, harmonicsAt(dimensions, order, new Wide(Math.cos(angle)))).toNumber() /
          (Math.exp(kinetic / T0 - alpha0) + sign),
        exact: (angle) =>
          1 / (Math.exp((gamma * (kinetic + mass - speed * momentum * Math.cos(angle)) - mass) / T - alpha) + sign),
      },
    );
  }

  private indices(): number[][] {
    const all = range(this.gas.axes + 1);
    return [...all.map((mu) => [mu]), ...all.flatMap((mu) => all.slice(mu).map((nu) => [mu, nu]))];
  }

  private momenta(): Long[][] {
    const energies = range(this.gas.energies).map((r) => this.auditor.value(`radial.node[${r}]`));
    const sizes = energies.map((E) => this.momentumAt(E));
    return raysOf(this.auditor, this.gas.axes).flatMap(({ cosines }) =>
      energies.map((E, r) => [E, ...cosines.map((cosine) => cosine.times(sizes[r]))]),
    );
  }

  momentumAt(energy: Long): Long {
    return energy
      .pow(2)
      .minus(wide(this.gas.mass.pow(2)))
      .sqrt();
  }

  /** For each l, the factor of C_l(ξ) in the truncated equilibrium over its weight. */
  private amplitudes({ coefficients }: Equilibrium, energy: Long): Long[] {
    const [{ dimensions, family, mass }, momentum] = [this.gas, this.momentumAt(energy)];
    return coefficients.map((row, l) =>
      dotLong(
        row,
        this.polynomials(family === "A" ? 0 : l).map((R) => polynomialAt(R.coefficients, energy.minus(wide(mass)))),
      )
        .times(family === "A" ? 1 : momentum.pow(l))
        .times(dimensions === 3 ? 2 * l + 1 : Math.min(2, l + 1)),
    );
  }

  private orthogonalise(l: number): Orthogonal<Long>[] {
    const { dimensions, family, mass, radialOrder, weight } = this.gas;
    if (family === "A" && l > 0) return this.polynomials(0);
    // Each l brings a factor p² = T0² y (y + 2ζ).
    const twoZeta = mass.times(2).div(weight.temperature);
    const moments = range(l).reduce(
      (lower) => lower.slice(2).map((moment, k) => moment.plus(lower[k + 1].scaled(twoZeta))),
      this.moments,
    );
    const unit = (power: number): Long => wide(weight.temperature.pow(power));
    return orthogonalPolynomials(moments.slice(0, 2 * (radialOrder - l) + 1)).map(
      ({ coefficients, squaredNorm }, k) => ({
        coefficients: coefficients.map((c, j) => wide(c).times(unit(k - j))),
        squaredNorm: wide(squaredNorm).times(unit(dimensions - 1 + 2 * (l + k))),
      }),
    );
  }

  /** The energy is p (γ - w ξ) in the rest frame, so the integral over p leaves one over the angle. */
  private massless(atRest: readonly Long[], gamma: Rational, w: Rational, boost: Rational): Long[][] {
    const { dimensions, order } = this.gas;
    const rule = averagingRule(
      dimensions,
      order + Math.ceil((Wide.precision + 2 * atRest.length) / -Math.log10(boost.toNumber())),
    );
    const harmonics = rule.map(({ xi }) => harmonicsAt(dimensions, order, xi));
    const shifts = rule.map(({ xi }) => Wide.div(1, wide(gamma).minus(xi.times(wide(w)))));
    const terms = [rule.map(({ weight }, n) => weight.times(shifts[n].pow(dimensions - 1)))];
    for (let j = 1; j < atRest.length; j++) terms.push(terms[j - 1].map((term, n) => term.times(shifts[n])));
    return range(order + 1).map((l) => {
      const column = harmonics.map((values) => values[l]);
      return atRest.map((moment, j) => moment.times(dotLong(terms[j], column)));
    });
  }

  /** In the rest frame the integrand is a polynomial in x = E - m and in q, the momentum along the flow. */
  private polynomial(atRest: readonly Long[], gamma: Rational, w: Rational): Long[][] {
    const { dimensions: d, order, mass } = this.gas;
    const [x, q] = ["x", "q"].map(Polynomial.symbol);
    const squareOf = (kinetic: Polynomial): Polynomial => kinetic.times(kinetic.plus(mass.times(2)));
    const [kinetic, along] = [
      x.plus(mass).times(gamma).plus(q.times(w)).minus(mass),
      q.times(gamma).plus(x.plus(mass).times(w)),
    ];
    const harmonics = [Polynomial.one, along];
    for (let l = 1; l < order; l++) {
      const [a, b, c] = harmonicStep(d, l);
      harmonics.push(
        harmonics[l]
          .times(along)
          .times(a)
          .minus(harmonics[l - 1].times(squareOf(kinetic)).times(b))
          .div(c),
      );
    }
    const averages = range(order + 1).map((n) =>
      n % 2 === 1
        ? Polynomial.zero
        : squareOf(x)
            .pow(n / 2)
            .times(rising(0.5, n / 2).div(rising(d / 2, n / 2))),
    );
    const integral = (integrand: Polynomial): Long => {
      const radial = Polynomial.sum(integrand.coefficients("q").map((part, n) => part.times(averages[n])));
      return dotLong(
        radial.coefficients("x").map((c) => wide(c.toRational())),
        atRest,
      );
    };
    return harmonics.map((harmonic, l) =>
      range(order - l)
        .reduce((lower) => [...lower, kinetic.times(lower[lower.length - 1])], [harmonic])
        .map(integral),
    );
  }
}
