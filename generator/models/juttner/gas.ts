/**
 * The equation of state of a gas that keeps its particles. A state is two variables: the temperature, and before it the
 * density of a classical gas or a number θ that runs through all the states of a quantum gas. For fermions θ is
 * α = (μ - m)/T. For bosons it keeps α below 0, and in 3 dimensions goes on past 0 as the ratio of condensed to thermal particles.
 */
import { abs, add, div, lessEqual, min, mul, named, type Operand, select, ZERO } from "../../ir/build.js";
import { demand } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { exp, log } from "../../ir/elementary.js";
import { equations, formula } from "../../notation/graph.js";
import { solve } from "../../numerics/solve.js";
import { needsRule, restMoments, viscosityIntegral } from "./integrals.js";
import type { JuttnerOptions } from "./options.js";
import { MOST_DEGENERATE } from "./thermal-rule.js";

export interface Thermal {
  readonly temperature: Expr;
  readonly alpha: Expr;
  /** J_a = ∫dΠ (E - m)^a f at rest. */
  readonly moments: readonly Expr[];
  readonly density: Expr;
  readonly pressure: Expr;
  /** The energy density without the rest mass. */
  readonly kinetic: Expr;
  readonly condensate: Expr;
  /** η/τ. */
  viscosity(): Expr;
}

/** A state, and what must hold for it to be right. */
export interface Found {
  readonly variables: readonly Expr[];
  readonly demands: readonly Statement[];
}

/** What a user gave. Of density and chemical potential one is NaN, and so is one of pressure and temperature. */
export type GivenState = Readonly<Record<"density" | "pressure" | "temperature" | "chemicalPotential", Expr>>;

export interface EquationOfState {
  /** The variables under the names that they have in emitted code. */
  label(variables: readonly Expr[]): Record<string, Expr>;
  /** What counts as a large change of each. */
  scales(variables: readonly Expr[]): readonly Operand[];
  /** @param degree The highest moment that is wanted, from 2 up. */
  at(variables: readonly Expr[], degree?: number): Thermal;
  /** The equilibrium that collisions lead to, from this density and this energy density beyond the rest mass. */
  matching(density: Expr, kinetic: Expr): Found;
  fromGiven(given: GivenState): Found;
}

const densityOf = (mass: number, J: readonly Expr[]): Expr => formula({ mass, J })`J[1] + mass J[0]`;

/** All that follows from the moments. They are `fugacity` times the integrals at α = `own`. */
export function thermalOf(
  options: JuttnerOptions,
  state: Pick<Thermal, "temperature" | "alpha" | "moments" | "condensate">,
  own: Expr,
  fugacity: Operand,
): Thermal {
  const { mass, dimensions: d } = options;
  const moments = state.moments.map((moment, a) => named(`moment${a}`, moment));
  const { pressure, kinetic } = equations({ J: moments, mass, d })`
    pressure = (J[2] + 2 mass J[1]) / d
    kinetic  = J[2] + mass J[1]`;
  return {
    ...state,
    moments,
    density: densityOf(mass, moments),
    pressure,
    kinetic,
    viscosity: () =>
      mass === 0
        ? formula({ d, pressure })`(d + 1) / (d + 2) * pressure`
        : mul(fugacity, viscosityIntegral(options, own, state.temperature)),
  };
}

export class Gas implements EquationOfState {
  private readonly classical: boolean;

  constructor(private readonly options: JuttnerOptions) {
    this.classical = options.statistics === "boltzmann";
  }

  label([first, temperature]: readonly Expr[]): Record<string, Expr> {
    return { [this.classical ? "density" : "theta"]: first, temperature };
  }

  scales([first, temperature]: readonly Expr[]): Operand[] {
    return [this.classical ? first : add(abs(first), 2), temperature];
  }

  at([first, temperature]: readonly Expr[], degree: number = 2): Thermal {
    const { options, classical } = this;
    const { mass, dimensions: d } = options;
    const own = classical ? ZERO : named("alpha", this.alphaAt(first));
    const integrals = restMoments(options, own, temperature, degree);
    const thermalDensity = densityOf(mass, integrals);
    const fugacity = classical ? named("fugacity", div(first, thermalDensity)) : 1;
    const condensate = this.condenses
      ? formula({ theta: first, thermalDensity })`condensate = theta < 0 ? 0 : theta thermalDensity`
      : ZERO;
    // The condensate sits at p = 0. Without mass it is the limit of a shrinking shell, which leaves only its number.
    const condensed = mass > 0 ? [div(condensate, mass)] : [ZERO, condensate];
    // In a classical gas without mass the ratios of the moments are monomials in T.
    const monomials = [formula({ n: first, d, T: temperature })`n / ((d - 1) T)`, first];
    for (let a = 2; a <= degree; a++) monomials.push(mul(d - 2 + a, temperature, monomials[a - 1]));
    const moments =
      classical && mass === 0
        ? monomials
        : integrals.map((integral, a) => add(mul(fugacity, integral), condensed[a] ?? 0));
    const alpha = classical ? named("alpha", log(fugacity)) : own;
    const state = thermalOf(options, { temperature, alpha, moments, condensate }, own, fugacity);
    return classical ? { ...state, density: first } : state;
  }

  matching(density: Expr, kinetic: Expr): Found {
    const { mass, dimensions: d } = this.options;
    const { temperature, guess } = equations({ density, kinetic, mass, d })`
      perParticle = kinetic / density
      temperature = perParticle / d   # a particle has d T when it is fast, and d T/2 when it is slow
      guess       = temperature (1 + mass / (perParticle + mass))`;
    if (this.classical && mass === 0) return { variables: [density, temperature], demands: [] };
    return this.solve(this.guess(density, guess), (_, state) => [
      formula({ state, density })`log(state.density / density)`,
      formula({ state, kinetic })`log(state.kinetic / kinetic)`,
    ]);
  }

  fromGiven(given: GivenState): Found {
    const { mass, statistics } = this.options;
    const known = equations({ mass, condenses: this.condenses }, given)`
      byDensity   = isFinite(density)
      byPressure  = isFinite(pressure)
      alpha       = (chemicalPotential - mass) / temperature
      classicalT  = byPressure ? pressure / density : temperature
      isPaired    = byDensity or not byPressure
      isBelowMass = byDensity or (condenses ? alpha <= 0 : alpha < 0)`;
    const demands = [demand(known.isPaired, "chemicalPotential", "goes with temperature, not with pressure")];
    if (statistics === "bose")
      demands.push(demand(known.isBelowMass, "chemicalPotential", "must be below the mass for bosons"));
    const [guess] = this.guess(given.density, known.classicalT);
    const first = select(known.byDensity, guess, this.variableAt(known.alpha, given.temperature));
    if (this.classical) {
      const isInRange = formula({ n: first })`n > 0 and isFinite(n)`;
      demands.push(demand(isInRange, "chemicalPotential", "gives a density beyond the range of a double"));
      return { variables: [first, known.classicalT], demands };
    }
    const found = this.solve([first, known.classicalT], ([theta], state) => [
      formula({ state, theta, first }, known, given)`byDensity ? log(state.density / density) : theta - first`,
      formula({ state }, known, given)`log(byPressure ? state.pressure / pressure : state.temperature / temperature)`,
    ]);
    return { ...found, demands: [...demands, ...found.demands] };
  }

  private get condenses(): boolean {
    return this.options.statistics === "bose" && this.options.dimensions === 3;
  }

  /** The density of massive bosons goes like -√(-α) near 0, so there θ is that root. */
  private alphaAt(theta: Expr): Expr {
    if (this.options.statistics === "fermi") return theta;
    if (!this.condenses) return formula({ theta })`-exp(-theta)`;
    return formula({ theta, isMassive: this.options.mass > 0 })`theta < 0 ? (isMassive ? -theta^2 : theta) : 0`;
  }

  /** The first variable of the state with this α. */
  private variableAt(alpha: Expr, temperature: Expr): Expr {
    const { statistics, mass } = this.options;
    if (this.classical) return mul(exp(alpha), this.classicalDensity(temperature));
    if (statistics === "fermi") return alpha;
    if (!this.condenses) return formula({ alpha })`-log(-alpha)`;
    return mass > 0 ? formula({ alpha })`-sqrt(-alpha)` : alpha;
  }

  private classicalDensity(temperature: Expr): Expr {
    const moments = restMoments({ ...this.options, statistics: "boltzmann" }, ZERO, temperature, 2);
    return densityOf(this.options.mass, moments);
  }

  private guess(density: Expr, temperature: Expr): Expr[] {
    if (this.classical) return [density, temperature];
    const alpha = formula({ density, n0: this.classicalDensity(temperature) })`log(density / n0)`;
    return [this.variableAt(this.options.statistics === "bose" ? min(alpha, -0.25) : alpha, temperature), temperature];
  }

  private solve(start: readonly Expr[], residuals: (variables: readonly Expr[], state: Thermal) => Expr[]): Found {
    const { statistics, mass, relaxation } = this.options;
    const { values, converged } = solve("inversion", {
      start: this.label(start),
      pivoting: false,
      residuals: (variables) => residuals(variables, this.at(variables)),
      scales: (variables) => this.scales(variables),
    });
    const causes = {
      boltzmann: "",
      fermi: ": fermions this dense have more energy even at T = 0",
      bose: this.condenses ? "" : ": bosons this dense condense, which is supported in 3 dimensions only",
    };
    const demands = [demand(converged, "temperature", `has no solution${causes[statistics]}`)];
    if (statistics === "fermi" && (needsRule(this.options) || (mass > 0 && relaxation === "etaOverS"))) {
      const reason = `is more than ${MOST_DEGENERATE} T above the mass, the limit for massive fermions`;
      demands.push(demand(lessEqual(values[0], MOST_DEGENERATE), "chemicalPotential", reason));
    }
    return { variables: values, demands };
  }
}
