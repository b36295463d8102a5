/**
 * The ideal gas with f = states / (exp(c²/2T - α) + σ) in d dimensions. With s = d/2,
 *
 *   n = states (2πT)^s F_s(α),    P = states T (2πT)^s F_(s+1)(α).
 *
 * Newton's method finds α. It needs no earlier solution, so a cell's result depends on nothing but its moments.
 */
import { remember } from "../algebra/lists.js";
import {
  add,
  and,
  div,
  expr,
  less,
  lessEqual,
  mul,
  named,
  NEVER,
  not,
  ONE,
  type Operand,
  or,
  select,
  sub,
  sum,
  ZERO,
} from "../ir/build.js";
import { zetaAt } from "../ir/constants.js";
import { demand } from "../ir/control.js";
import { exp, log } from "../ir/elementary.js";
import type { Expr, Statement } from "../ir/expression.js";
import { equations, formula } from "../notation/graph.js";
import { type Functions, HIGHEST_BOSE_ALPHA, polylogs, type QuantumStatistics } from "./polylog.js";
import * as guesses from "./quantum-guesses.js";
import { solve } from "./solve.js";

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
const LAST_RESIDUAL = 1e-8;
const ROUNDING = 1e-14;
/** Closer to saturation than this, rounding hides the temperature. It is then about 1e-6 of Fermi's. */
const SATURATION_MARGIN = 1e-12;

const isPositive = (value: Expr): Expr => formula({ value })`value > 0 and isFinite(value)`;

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

  /** What turns F_s into a density. */
  capacity(T: Expr): Expr {
    return formula({ T, s: this.order }, this.definition)`states (2 pi T)^s`;
  }

  /** The part of the density that has condensed, which in fewer than 3 dimensions is none. */
  condensate(state: Thermal): Expr {
    if (!guesses.condenses(this.order)) return ZERO;
    return formula(
      state,
      this.symbols(),
    )`condensed ? max(density - ${zetaAt(this.order)} capacity(temperature), 0) : 0`;
  }

  /** @param beyond The order past s up to which the caller needs the functions, so that they are worked out once. */
  fromMoments(density: Expr, pressure: Expr, beyond: number = 1): Thermal {
    const root = this.degeneracyRoot(density, pressure);
    const known = { n: density, P: pressure, ...this.symbolsAt(root.alpha, beyond) };
    const temperature = this.either({
      boltzmann: () => formula(known)`P / n`,
      fermi: () => formula(known)`P Fs / (n Fs1)`,
      bose: () => formula(known)`temperatureAt(P)`,
    });
    const demands = [
      demand(isPositive(density), "density", "is not a positive number"),
      demand(isPositive(pressure), "pressure", "is not a positive number"),
      ...root.demands,
    ];
    return { ...root, density, pressure, temperature: named("temperature", temperature), demands };
  }

  fromGiven(given: GivenState, beyond: number = 1): Thermal {
    const byTemperature = this.rootOfSum([ONE], div(given.density, this.capacity(given.temperature)));
    const byPressure = this.degeneracyRoot(given.density, given.pressure);
    const canCondense = guesses.condenses(this.order);
    const { alpha, ...flags } = equations({ given, byTemperature, byPressure, canCondense })`
      hasFugacity    = given.fugacity > 0
      hasTemperature = given.temperature > 0
      alpha          = hasFugacity ? log(given.fugacity) : hasTemperature ? byTemperature.alpha : byPressure.alpha
      isTooHigh      = canCondense ? given.fugacity > 1 : given.fugacity >= 1`;
    const { temperature, density, pressure, fits } = equations({ given }, flags, this.symbolsAt(alpha, beyond))`
      temperature = hasTemperature ? given.temperature : temperatureAt(given.pressure)
      density     = hasFugacity ? capacity(temperature) Fs : given.density
      pressure    = hasTemperature ? temperature capacity(temperature) Fs1 : given.pressure
      fits        = isFinite(density) and pressure > 0 and isFinite(pressure)`;

    const advice = canCondense
      ? "at most 1; give the density instead, and the excess condenses"
      : "below 1; lower it, or give the density instead";
    const demands = [
      demand(not(this.only("bose", flags.isTooHigh)), "fugacity", `of bosons must be ${advice}`),
      ...byTemperature.demands,
      ...byPressure.demands,
      demand(fits, "density", "or pressure is out of the range of doubles"),
    ];
    const condensed = or(byTemperature.condensed, byPressure.condensed);
    const rounds = add(byTemperature.rounds, byPressure.rounds);
    return { alpha, condensed, rounds, density, pressure, temperature, demands };
  }

  /** The α at which Σ weights[k] F_(s+k) = value. The weights add up to 1. */
  rootOfSum(weights: readonly Expr[], value: Expr): Root {
    const s = this.order;
    const sumOf = (F: Functions): Expr => sum(weights.map((weight, k) => mul(weight, F(s + k))));
    // Bosons that can condense hold this share of what they would at α = 0.
    const share = guesses.condenses(s) ? div(value, sumOf(zetaAt)) : undefined;
    const guess = this.either({
      boltzmann: () => log(value),
      fermi: () => guesses.fermiFromValue(s, value),
      bose: () => guesses.boseFromValue(s, share ? mul(zetaAt(s), share) : value),
    });
    const room = this.either({ boltzmann: () => 1, fermi: () => 1, bose: () => (share ? sub(1, share) : 1) });
    return this.refine(guess, room, (alpha) => div(sumOf(this.functions(alpha, weights.length - 1)), value));
  }

  /** The α of a density and a pressure, from the degeneracy δ = F_s^(s+1)/F_(s+1)^s, in which T has dropped out. */
  private degeneracyRoot(n: Expr, P: Expr): Root {
    const s = this.order;
    const delta = formula({ n, P }, this.symbols())`degeneracy = n / capacity(P / n)`;
    const room = this.either({
      boltzmann: () => 1,
      fermi: () => guesses.fermiRoom(s, delta),
      bose: () => guesses.boseRoom(s, delta),
    });
    const guess = this.either({
      boltzmann: () => log(delta),
      fermi: () => guesses.fermiFromDegeneracy(s, delta, named("room", room)),
      bose: () => guesses.boseFromDegeneracy(s, delta),
    });
    const ratio = (alpha: Expr): Expr => formula({ delta }, this.symbolsAt(alpha, 1))`Fs / delta * (Fs / Fs1)^s`;
    const root = this.refine(guess, room, ratio);
    const reason = `is at or below that of fermions of this density at T = 0, so they are beyond saturation; ${this.definition.saturationAdvice}`;
    const isSaturated = this.only("fermi", lessEqual(room, SATURATION_MARGIN));
    return { ...root, demands: [demand(not(isSaturated), "pressure", reason), ...root.demands] };
  }

  /**
   * Solves ratio(α) = 1. A NaN ends the iteration at once, since it stands for a state that was not given.
   * @param room How far the state is from one at which the ratio stops growing.
   */
  private refine(guess: Expr, room: Expr, ratio: (alpha: Expr) => Expr): Root {
    if (this.definition.statistics === "boltzmann")
      return { alpha: guess, condensed: NEVER, rounds: ZERO, demands: [] };
    const condensed = named("condensed", this.only("bose", less(1e10 * HIGHEST_BOSE_ALPHA, guess)));
    const { values, converged, rounds } = solve("newton", {
      start: { alpha: guess },
      residuals: ([alpha]) => [log(ratio(alpha))],
      tuned: ({ unknowns: [alpha], residuals: [residual], step: [step] }) => {
        const { linear, geometric, done } = equations({ alpha, residual, step, room, LAST_RESIDUAL, ROUNDING })`
          linear    = alpha - step
          growth    = min(max(-step / alpha, -1), 1)
          geometric = alpha (2 + growth) / (2 - growth)      # a step in ln(-α), which keeps α negative
          done      = not abs(residual) > LAST_RESIDUAL room + ROUNDING`;
        return { next: [this.either({ boltzmann: () => linear, fermi: () => linear, bose: () => geometric })], done };
      },
      unless: condensed,
      mostRounds: 100,
      counted: true,
    });
    const reason = this.definition.functions
      ? "is out of the reach of the paper's rule for polylogarithms; use the accurate one"
      : "was not found by Newton's method";
    const alpha = named("alpha", select(condensed, HIGHEST_BOSE_ALPHA, values[0]));
    return { alpha, condensed, rounds, demands: [demand(converged, "fugacity", reason)] };
  }

  /** What a formula may name. */
  private symbols(): object {
    return { s: this.order, capacity: (T: Operand) => this.capacity(expr(T)), power: guesses.power };
  }

  /** The same with F_s and F_(s+1) at one α, and the temperature of a pressure, to which a condensate adds nothing. */
  private symbolsAt(alpha: Expr, beyond: number): object {
    const F = this.functions(alpha, beyond);
    const known = { ...this.symbols(), Fs: F(this.order), Fs1: F(this.order + 1) };
    const temperatureAt = (P: Expr): Expr => formula(known, { P })`power(P / (capacity(1) Fs1), 1 / (s + 1))`;
    return { ...known, temperatureAt };
  }

  private either(choices: Readonly<Record<Statistics, () => Operand>>): Expr {
    const { statistics } = this.definition;
    if (typeof statistics === "string") return expr(choices[statistics]());
    const { boltzmann, fermi, bose } = choices;
    return formula({ statistics, boltzmann: boltzmann(), fermi: fermi(), bose: bose() })`
      statistics > 0 ? fermi : statistics < 0 ? bose : boltzmann`;
  }

  private only(wanted: QuantumStatistics, condition: Expr): Expr {
    const { statistics } = this.definition;
    if (typeof statistics === "string") return statistics === wanted ? condition : NEVER;
    return and(wanted === "fermi" ? less(0, statistics) : less(statistics, 0), condition);
  }
}
