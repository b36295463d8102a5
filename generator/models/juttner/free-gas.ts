/**
 * A gas whose collisions make and destroy particles, so that its equilibria have μ = 0. The temperature is its only
 * variable, and follows from the energy density alone.
 */
import { div, isFinite, less, max, mul, named, ONE, select, ZERO } from "../../ir/build.js";
import { demand } from "../../ir/control.js";
import type { Expr } from "../../ir/expression.js";
import { exp } from "../../ir/elementary.js";
import { formula } from "../../notation/graph.js";
import { solve } from "../../numerics/solve.js";
import { type EquationOfState, type Found, type GivenState, type Thermal, thermalOf } from "./gas.js";
import { restMoments } from "./integrals.js";
import type { JuttnerOptions } from "./options.js";

export class FreeGas implements EquationOfState {
  constructor(private readonly options: JuttnerOptions) {}

  label([temperature]: readonly Expr[]): Record<string, Expr> {
    return { temperature };
  }

  scales(variables: readonly Expr[]): readonly Expr[] {
    return variables;
  }

  at([temperature]: readonly Expr[], degree: number = 2): Thermal {
    const { options } = this;
    const classical = options.statistics === "boltzmann";
    const alpha = options.mass > 0 ? named("alpha", div(-options.mass, temperature)) : ZERO;
    const fugacity = classical && options.mass > 0 ? named("fugacity", exp(alpha)) : ONE;
    const own = classical ? ZERO : alpha;
    const moments = restMoments(options, own, temperature, degree).map((integral) => mul(fugacity, integral));
    return thermalOf(options, { temperature, alpha, moments, condensate: ZERO }, own, fugacity);
  }

  matching(density: Expr, kinetic: Expr): Found {
    const energyOf = (n: Expr, beyondMass: Expr): Expr => formula({ n, beyondMass }, this.options)`beyondMass + mass n`;
    return this.solve(energyOf(density, kinetic), (state) => energyOf(state.density, state.kinetic));
  }

  fromGiven({ pressure, temperature }: GivenState): Found {
    const byPressure = isFinite(pressure);
    const found = this.solve(select(byPressure, pressure, 1), (state) => state.pressure);
    const variables = [select(byPressure, found.variables[0], temperature)];
    const reason = "is so low that the density at chemicalPotential 0 is beyond the range of a double";
    return {
      variables,
      demands: [...found.demands, demand(less(0, this.at(variables).pressure), "temperature", reason)],
    };
  }

  /** The state in which the pressure or the energy density has this value. Without mass both go as T^(d+1). */
  private solve(value: Expr, of: (state: Thermal) => Expr): Found {
    const { mass, dimensions: d } = this.options;
    const factor = of(new FreeGas({ ...this.options, mass: 0 }).at([ONE]));
    const massless = formula({ value, factor, d })`temperature = exp(log(value / factor) / (d + 1))`;
    if (mass === 0) return { variables: [massless], demands: [] };
    // A cold gas has about exp(-m/T) of what a massless one has at T = m.
    const cold = formula({ mass, value, factor, d })`mass / max(log(factor mass^(d + 1) / value), 1)`;
    const { values, converged } = solve("inversion", {
      start: { temperature: max(massless, cold) },
      pivoting: false,
      residuals: (variables) => [formula({ found: of(this.at(variables)), value })`log(found / value)`],
      scales: (variables) => this.scales(variables),
    });
    return { variables: values, demands: [demand(converged, "temperature", "has no solution")] };
  }
}
