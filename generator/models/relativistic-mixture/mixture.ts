/** Ideal gases that share one velocity and one temperature (Ghaffar, Yousaf, Sultan and Qamar 2014). */
import { range } from "../../algebra/lists.js";
import { add, and, less, named, ONE, parameter, select, sub, sum } from "../../ir/build.js";
import { demand } from "../../ir/control.js";
import type { Expr } from "../../ir/expression.js";
import { formula, vector } from "../../notation/graph.js";
import type { Fluid } from "../../engines/conservation/cells.js";
import { fluxOf, idealGas, lorentzOf, type State, TIME } from "../../numerics/relativistic/gas.js";
import { demandHeat, givenMotion } from "../../numerics/relativistic/given.js";
import { isAdmissible, recover } from "../../numerics/relativistic/recovery.js";
import { type MixtureOptions, numbersOf } from "./options.js";

type Given = ReturnType<Fluid["given"]>;
type Inputs = (name: string) => Expr;

/** A species may fall below 0 by this share of the whole mass, which is lost in its rounding. */
const ROUNDING = 1e-14;

/** m and τ of m and E, or their fluxes. */
const lessRestMass = (parts: readonly Expr[], mass: Expr): Expr[] => parts.with(-1, sub(parts[parts.length - 1], mass));

/**
 * It conserves each D, m and τ = E - D, and its state is each ρ, p and the four-velocity. Slopes of E would drown the heat of
 * a cold gas in those of its rest mass.
 */
export class Mixture implements Fluid {
  readonly axes: number;
  readonly parities: Fluid["parities"];
  private readonly gammas: readonly Expr[];
  private readonly heats: readonly Expr[];

  constructor(private readonly options: MixtureOptions) {
    const [masses, turning] = [range(options.species).fill(-1), range(options.velocities)];
    this.axes = options.axes;
    this.parities = { conserved: [...masses, ...turning, -1], primitive: [...masses, -1, ...turning] };
    [this.gammas, this.heats] = ["gamma", "cv"].map((stem) => numbersOf(options).map((k) => parameter(`${stem}${k}`)));
  }

  /** Each D of what is conserved, or each ρ of a state. */
  massesOf(values: readonly Expr[]): Expr[] {
    return values.slice(0, this.options.species);
  }

  stateOf(primitive: readonly Expr[]): State {
    const [pressure, ...u] = primitive.slice(this.options.species);
    return { density: named("density", sum(this.massesOf(primitive))), pressure, u };
  }

  /** D, m and E of the whole. */
  wholeOf(conserved: readonly Expr[]): Expr[] {
    const mass = named("mass", sum(this.massesOf(conserved)));
    return [mass, ...conserved.slice(this.options.species, -1), add(conserved[conserved.length - 1], mass)];
  }

  /** Eq. 1: the heat capacity at constant pressure over that at constant volume. Only the shares of the masses count. */
  gammaOf(masses: readonly Expr[]): Expr {
    return formula({ rho: masses, cv: this.heats, gammas: this.gammas })`
      gamma = sum(cv[k] rho[k] gammas[k]) / sum(cv[k] rho[k])`;
  }

  /** Dalton's law, with p = (γ - 1) cv ρ T for each gas. */
  temperatureOf(primitive: readonly Expr[]): Expr {
    const scope = { rho: this.massesOf(primitive), cv: this.heats, gamma: this.gammas };
    return formula(this.stateOf(primitive), scope)`pressure / sum(cv[k] rho[k] (gamma[k] - 1))`;
  }

  isAdmissible(conserved: readonly Expr[]): Expr {
    const whole = this.wholeOf(conserved);
    const arePresent = vector({ D: this.massesOf(conserved), whole, ROUNDING })`D[i] >= -ROUNDING whole[0]`;
    return and(isAdmissible(whole), ...arePresent);
  }

  recover(conserved: readonly Expr[], near: readonly Expr[]): ReturnType<Fluid["recover"]> {
    const [masses, whole] = [this.massesOf(conserved), this.wholeOf(conserved)];
    const { state, isSound } = recover(idealGas(this.gammaOf(masses)), whole, this.stateOf(near).pressure);
    const densities = vector(state, { D: masses, whole })`
      dilution = density / whole[0]
      D[i] dilution`;
    return {
      primitive: [...densities, state.pressure, ...state.u],
      isSound: and(isSound, this.isAdmissible(conserved)),
    };
  }

  /** Eqs. 6 and 7. For `TIME`, what is conserved. */
  flux(primitive: readonly Expr[], direction: number): Expr[] {
    const [densities, state] = [this.massesOf(primitive), this.stateOf(primitive)];
    const [mass, ...rest] = fluxOf(idealGas(this.gammaOf(densities)), state, direction);
    const speed = direction === TIME ? lorentzOf(state) : state.u[direction];
    return [...vector({ densities, speed })`densities[i] speed`, ...lessRestMass(rest, mass)];
  }

  /** That of light. The waves that a jump sends out are faster than the sound of its two sides. */
  fastest(): Expr {
    return ONE;
  }

  given(input: Inputs): Given {
    const densities = numbersOf(this.options).map((k) => input(`density${k}`));
    const cell = this.options.merging ? this.merged(densities, input) : this.common(densities, input);
    const demands = [
      demand(less(0, sum(densities)), "density1", "and the other densities are all 0; at least one gas must be there"),
      ...cell.demands,
    ];
    return { ...cell, demands };
  }

  private common(densities: readonly Expr[], input: Inputs): Given {
    const { u, isSlowerThanLight } = givenMotion(input, this.options.velocities);
    const primitive = [...densities, input("pressure"), ...u];
    const conserved = this.flux(primitive, TIME);
    return { conserved, primitive, demands: [isSlowerThanLight, demandHeat(this.isAdmissible(conserved))] };
  }

  /** Eq. 13: the gases come to one velocity and temperature, and keep the sums of what they conserve. */
  private merged(densities: readonly Expr[], input: Inputs): Given {
    const gases = densities.map((density, k) => {
      const { u, isSlowerThanLight } = givenMotion(input, this.options.velocities, `${k + 1}`);
      const pressure = select(less(0, density), input(`pressure${k + 1}`), 0);
      return { isSlowerThanLight, pressure, own: fluxOf(idealGas(this.gammas[k]), { density, pressure, u }, TIME) };
    });
    const [mass, ...rest] = gases[0].own.map((_, q) => sum(gases.map(({ own }) => own[q])));
    const conserved = [...gases.map(({ own }) => own[0]), ...lessRestMass(rest, mass)];
    const { primitive, isSound } = this.recover(conserved, [...densities, sum(gases.map((gas) => gas.pressure))]);
    const resolved = demand(isSound, "pressure1", "and the other pressures are lost in the rounding of the energy");
    return { conserved, primitive, demands: [...gases.map((gas) => gas.isSlowerThanLight), resolved] };
  }
}
