/**
 * The ideal gas with f = states / (exp(c²/2T - α) + σ) in d dimensions. With s = d/2,
 *
 *   n = states (2πT)^s F_s(α),    P = states T (2πT)^s F_(s+1)(α).
 *
 * Newton's method finds α, from guesses that are exact in the classical and in the degenerate limit. It needs no
 * earlier solution, so a cell's result depends on nothing but its moments.
 */
import { range, remember } from "../algebra/lists.js";
import {
  abs,
  add,
  div,
  dot,
  isFinite,
  less,
  lessEqual,
  max,
  min,
  mul,
  named,
  neg,
  NEVER,
  not,
  and,
  ONE,
  type Operand,
  expr,
  or,
  select,
  sqrt,
  square,
  sub,
  ZERO,
} from "../ir/build.js";
import { demand, iterate } from "../ir/control.js";
import { linearise } from "../ir/differentiate.js";
import type { Expr, Statement } from "../ir/expression.js";
import { gammaAt, halfPower, PI, zetaAt } from "../ir/constants.js";
import { exp, expm1, log } from "../ir/elementary.js";
import { type Functions, HIGHEST_BOSE_ALPHA, polylogs, type QuantumStatistics } from "./polylog.js";

export type Statistics = "boltzmann" | QuantumStatistics;

export interface GasDefinition {
  readonly dimensions: number;
  /** Or a value that is known at run time only: positive for fermions, negative for bosons and otherwise 0. */
  readonly statistics: Statistics | Expr;
  readonly states: Operand;
  /** Other means than `polylogs` to the functions. */
  readonly functions?: (statistics: QuantumStatistics, alpha: Expr) => Functions;
  /** What to tell a user whose fermions are denser than any equilibrium. */
  readonly saturationAdvice: string;
}

export interface Root {
  readonly alpha: Expr;
  /** Whether these are bosons at α = 0, which could not hold more without a condensate. */
  readonly condensed: Expr;
  readonly rounds: Expr;
  readonly demands: readonly Statement[];
}

export interface Thermal extends Root {
  readonly density: Expr;
  readonly pressure: Expr;
  readonly temperature: Expr;
}

/** NaN stands for what is not given: one of density and fugacity, and one of temperature and pressure. */
export type GivenState = Readonly<Record<"density" | "fugacity" | "temperature" | "pressure", Expr>>;

/** Convergence is quadratic, so the step from a residual this small ends at rounding. */
const [LAST_RESIDUAL, ROUNDING] = [1e-8, 1e-14];
const MOST_ROUNDS = 100;
/** Closer to saturation than this, rounding hides the temperature. It is then about 1e-6 of Fermi's. */
const SATURATION_MARGIN = 1e-12;

const power = (base: Expr, exponent: Operand): Expr => exp(mul(exponent, log(base)));

export class QuantumGas {
  /** The order s of the density's function. */
  readonly order: number;

  constructor(private readonly definition: GasDefinition) {
    this.order = definition.dimensions / 2;
  }

  /** F_s(α) for the orders up to s + `beyond`. A classical gas has e^α for all of them. */
  functions(alpha: Expr, beyond: number): Functions {
    const highest = this.order + beyond;
    const known = new Map<Statistics, Functions>();
    const of = (statistics: QuantumStatistics): Functions => {
      if (this.definition.functions) return this.definition.functions(statistics, alpha);
      const values = polylogs(statistics, alpha, highest);
      return (order) => values[Math.ceil(order)];
    };
    const quantum = (statistics: QuantumStatistics, order: number): Expr =>
      remember(known, statistics, () => of(statistics))(order);
    return (order) =>
      this.either({
        boltzmann: () => exp(alpha),
        fermi: () => quantum("fermi", order),
        bose: () => quantum("bose", order),
      });
  }

  /** states (2πT)^s, which turns F_s into a density. */
  capacity(temperature: Expr): Expr {
    return mul(this.definition.states, halfPower(mul(2, PI, temperature), this.order));
  }

  /** The part of the density that has condensed, which in fewer than 3 dimensions is none. */
  condensate({ density, temperature, condensed }: Thermal): Expr {
    if (this.order <= 1) return ZERO;
    return select(condensed, max(sub(density, mul(zetaAt(this.order), this.capacity(temperature))), 0), 0);
  }

  /** @param beyond The order past s up to which the caller needs the functions, so that they are worked out once. */
  fromMoments(density: Expr, pressure: Expr, beyond: number = 1): Thermal {
    const [s, root] = [this.order, this.degeneracyRoot(density, pressure)];
    const F = this.functions(root.alpha, beyond);
    const temperature = named(
      "temperature",
      this.either({
        boltzmann: () => div(pressure, density),
        fermi: () => div(mul(pressure, F(s)), mul(density, F(s + 1))),
        bose: () => this.temperatureAt(pressure, F),
      }),
    );
    const demands = [
      demand(and(less(0, density), isFinite(density)), "density", "is not a positive number"),
      demand(and(less(0, pressure), isFinite(pressure)), "pressure", "is not a positive number"),
      ...root.demands,
    ];
    return { ...root, density, pressure, temperature, demands };
  }

  fromGiven(given: GivenState, beyond: number = 1): Thermal {
    const s = this.order;
    const [hasFugacity, hasTemperature] = [less(0, given.fugacity), less(0, given.temperature)];
    const roots = [
      this.rootOfSum([ONE], div(given.density, this.capacity(given.temperature))),
      this.degeneracyRoot(given.density, given.pressure),
    ];
    const found = select(hasTemperature, roots[0].alpha, roots[1].alpha);
    const alpha = named("alpha", select(hasFugacity, log(given.fugacity), found));
    const F = this.functions(alpha, beyond);
    const temperature = named(
      "temperature",
      select(hasTemperature, given.temperature, this.temperatureAt(given.pressure, F)),
    );
    const capacity = this.capacity(temperature);
    const density = named("density", select(hasFugacity, mul(capacity, F(s)), given.density));
    const pressure = named("pressure", select(hasTemperature, mul(temperature, capacity, F(s + 1)), given.pressure));

    const tooHigh = s > 1 ? less(1, given.fugacity) : lessEqual(1, given.fugacity);
    const advice =
      s > 1
        ? "at most 1; give the density instead, and the excess condenses"
        : "below 1; lower it, or give the density instead";
    const demands = [
      demand(not(this.only("bose", () => tooHigh)), "fugacity", `of bosons must be ${advice}`),
      ...roots.flatMap((root) => root.demands),
      demand(
        and(isFinite(density), less(0, pressure), isFinite(pressure)),
        "density",
        "or pressure is out of the range of doubles",
      ),
    ];
    const [condensed, rounds] = [or(roots[0].condensed, roots[1].condensed), add(roots[0].rounds, roots[1].rounds)];
    return { alpha, condensed, rounds, density, pressure, temperature, demands };
  }

  /** The α at which Σ weights[k] F_(s+k) = value. The weights add up to 1. */
  rootOfSum(weights: readonly Expr[], value: Expr): Root {
    const s = this.order;
    const sumOf = (F: Functions): Expr =>
      dot(
        weights,
        range(weights.length).map((k) => F(s + k)),
      );
    const share = (): Expr => div(value, sumOf(zetaAt));
    const guess = this.either({
      boltzmann: () => log(value),
      fermi: () => add(log(value), mul(div(value, add(value, 1)), power(mul(gammaAt(s + 1), value), div(1, s)))),
      bose: () => this.boseGuess(s > 1 ? mul(zetaAt(s), share()) : value),
    });
    const room = this.either({ boltzmann: () => 1, fermi: () => 1, bose: () => (s > 1 ? sub(1, share()) : 1) });
    return this.refine(guess, room, (alpha) => div(sumOf(this.functions(alpha, weights.length - 1)), value));
  }

  /** The α at which the degeneracy δ = n/capacity(P/n) equals F_s^(s+1)/F_(s+1)^s, in which T has dropped out. */
  private degeneracyRoot(density: Expr, pressure: Expr): Root {
    const s = this.order;
    const degeneracy = named("degeneracy", div(density, this.capacity(div(pressure, density))));
    const saturation = div(halfPower(expr(s + 1), s), gammaAt(s + 1));
    const onset = (): Expr => mul(zetaAt(s), halfPower(div(zetaAt(s), zetaAt(s + 1)), s));
    const room = named(
      "room",
      this.either({
        boltzmann: () => 1,
        fermi: () => sub(1, div(degeneracy, saturation)),
        bose: () => (s > 1 ? sub(1, div(degeneracy, onset())) : 1),
      }),
    );
    const guess = this.either({
      boltzmann: () => log(degeneracy),
      fermi: () => {
        // α is ln δ + virial δ/saturation when dilute, and sommerfeld/√room when degenerate.
        const virial = div(mul(s + 2, saturation), halfPower(expr(2), s + 1));
        const sommerfeld = mul(PI, sqrt(div(s * (s + 1), 6)));
        const filling = sub(1, room);
        return add(log(degeneracy), div(mul(filling, add(virial, mul(sub(sommerfeld, virial), filling))), sqrt(room)));
      },
      bose: () => {
        // F_s is δ when dilute. This form also has the right growth, or the right value at the onset of condensation.
        const bend = sub(div(1, zetaAt(s + 1)), s > 1 ? div(1, onset()) : 0);
        return this.boseGuess(mul(degeneracy, power(add(1, mul(bend, degeneracy)), div(-s, s + 1))));
      },
    });
    const root = this.refine(guess, room, (alpha) => {
      const F = this.functions(alpha, 1);
      return mul(div(F(s), degeneracy), halfPower(div(F(s), F(s + 1)), s));
    });
    const reason = `is at or below that of fermions of this density at T = 0, so they are beyond saturation; ${this.definition.saturationAdvice}`;
    const saturated = this.only("fermi", () => lessEqual(room, SATURATION_MARGIN));
    return { ...root, demands: [demand(not(saturated), "pressure", reason), ...root.demands] };
  }

  /** Nearly the α at which F_s = value, and exactly that in 2 dimensions. It is 0 beyond the onset of condensation. */
  private boseGuess(value: Expr): Expr {
    const s = this.order;
    let excess = s === 1 ? div(1, expm1(value)) : div(1, mul(value, add(1, div(value, PI))));
    if (s > 1) {
      const [share, slope] = [div(value, zetaAt(s)), div(mul(zetaAt(s), square(zetaAt(s))), mul(4, PI))];
      excess = div(mul(square(max(sub(1, share), 0)), add(1, mul(sub(slope, 1), share))), value);
    }
    return neg(select(less(excess, 1e-4), excess, log(add(1, excess))));
  }

  /**
   * Solves ratio(α) = 1. A NaN ends the iteration at once, since it stands for a state that was not given.
   * @param room How far the state is from one at which the ratio stops growing.
   */
  private refine(guess: Expr, room: Expr, ratio: (alpha: Expr) => Expr): Root {
    if (this.definition.statistics === "boltzmann")
      return { alpha: guess, condensed: NEVER, rounds: ZERO, demands: [] };
    const condensed = named(
      "condensed",
      this.only("bose", () => less(1e10 * HIGHEST_BOSE_ALPHA, guess)),
    );
    const tolerance = add(mul(LAST_RESIDUAL, room), ROUNDING);
    const { values, converged } = iterate("newton", MOST_ROUNDS, { alpha: guess, rounds: 0 }, ([alpha, rounds]) => {
      const {
        values: [residual],
        jacobian: [[slope]],
      } = linearise(([at]) => [log(ratio(at))], [alpha]);
      const step = named("step", div(residual, slope));
      // Bosons take their step in ln(-α), which keeps α negative.
      const growth = named("growth", min(max(div(neg(step), alpha), -1), 1));
      const [linear, geometric] = [
        (): Expr => sub(alpha, step),
        (): Expr => div(mul(alpha, add(2, growth)), sub(2, growth)),
      ];
      return {
        next: [this.either({ boltzmann: linear, fermi: linear, bose: geometric }), add(rounds, 1)],
        done: or(condensed, not(less(tolerance, abs(residual)))),
      };
    });
    const reason = this.definition.functions
      ? "is out of the reach of the paper's rule for polylogarithms; use the accurate one"
      : "was not found by Newton's method";
    const alpha = named("alpha", select(condensed, HIGHEST_BOSE_ALPHA, values[0]));
    return { alpha, condensed, rounds: values[1], demands: [demand(converged, "fugacity", reason)] };
  }

  /** This holds with a condensate too, which has no pressure. */
  private temperatureAt(pressure: Expr, F: Functions): Expr {
    return power(div(pressure, mul(this.capacity(ONE), F(this.order + 1))), div(1, this.order + 1));
  }

  private either(choices: Readonly<Record<Statistics, () => Operand>>): Expr {
    const { statistics } = this.definition;
    if (typeof statistics === "string") return expr(choices[statistics]());
    return select(
      less(0, statistics),
      choices.fermi(),
      select(less(statistics, 0), choices.bose(), choices.boltzmann()),
    );
  }

  private only(wanted: QuantumStatistics, condition: () => Expr): Expr {
    const { statistics } = this.definition;
    if (typeof statistics === "string") return statistics === wanted ? condition() : NEVER;
    return and(wanted === "fermi" ? less(0, statistics) : less(statistics, 0), condition());
  }
}
