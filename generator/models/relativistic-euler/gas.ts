import { range } from "../../algebra/lists.js";
import { div, max, mul, neg, parameter } from "../../ir/build.js";
import { demand } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { formula } from "../../notation/graph.js";
import { widthAlong } from "../../numerics/geometry/mesh.js";
import type { Fluid } from "../../engines/conservation/cells.js";
import {
  type EquationOfState,
  fluxOf,
  idealGas,
  listOf,
  lorentzOf,
  signalSpeeds,
  type State,
  stateOf,
  TIME,
} from "../../numerics/relativistic/gas.js";
import { demandHeat, givenMotion } from "../../numerics/relativistic/given.js";
import { isAdmissible, recover } from "../../numerics/relativistic/recovery.js";
import { syngeGas } from "../../numerics/relativistic/synge.js";
import { METHODS, type RelativisticOptions } from "./options.js";

/** It conserves D, m, E and perhaps Dφ, and its state is ρ, p, the four-velocity and perhaps φ. */
export class Gas implements Fluid {
  readonly eos: EquationOfState;
  readonly axes: number;
  readonly parities: Fluid["parities"];
  /** The components without φ. */
  private readonly count: number;

  constructor(readonly options: RelativisticOptions) {
    const turning = range(options.velocities);
    const marker = options.levelSet ? [-1] : [];
    this.eos = options.eos === "synge" ? syngeGas : idealGas(parameter("gamma"));
    this.axes = options.axes;
    this.count = 2 + options.velocities;
    this.parities = { conserved: [-1, ...turning, -1, ...marker], primitive: [-1, -1, ...turning, ...marker] };
  }

  stateOf(primitive: readonly Expr[]): State {
    return stateOf(primitive.slice(0, this.count));
  }

  /** Adds Dφ to some D, m and E. */
  marked(primitive: readonly Expr[], values: readonly Expr[]): Expr[] {
    return [...values, ...primitive.slice(this.count).map((marker) => mul(values[0], marker))];
  }

  isAdmissible(conserved: readonly Expr[]): Expr {
    return isAdmissible(conserved.slice(0, this.count));
  }

  recover(conserved: readonly Expr[], near: readonly Expr[]): ReturnType<Fluid["recover"]> {
    const { state, isSound } = recover(this.eos, conserved.slice(0, this.count), this.stateOf(near).pressure);
    return {
      primitive: [...listOf(state), ...conserved.slice(this.count).map((marked) => div(marked, conserved[0]))],
      isSound,
    };
  }

  /** For `TIME`, what is conserved. */
  flux(primitive: readonly Expr[], direction: number): Expr[] {
    return this.marked(primitive, fluxOf(this.eos, this.stateOf(primitive), direction));
  }

  fastest(primitive: readonly Expr[], axis: number): Expr {
    const [slowest, fastest] = signalSpeeds(this.eos, this.stateOf(primitive), axis);
    return max(neg(slowest), fastest);
  }

  /** How many cells the fastest signal crosses in unit time, along each axis. */
  crossingRates(primitive: readonly Expr[]): Expr[] {
    return range(this.axes).map((axis) => div(this.fastest(primitive, axis), widthAlong(axis)));
  }

  given(input: (name: string) => Expr): ReturnType<Fluid["given"]> {
    const { velocities, levelSet } = this.options;
    const { u, isSlowerThanLight } = givenMotion(input, velocities);
    const primitive = [input("density"), input("pressure"), ...u, ...(levelSet ? [input("levelSet")] : [])];
    const conserved = this.flux(primitive, TIME);
    const limits = this.withinRounding(this.stateOf(primitive));
    return { conserved, primitive, demands: [isSlowerThanLight, ...limits, demandHeat(this.isAdmissible(conserved))] };
  }

  private withinRounding(state: State): Statement[] {
    const { flux } = this.options;
    const { fast, cold } = METHODS[flux].rounding ?? {};
    const W = lorentzOf(state);
    const advice = `rounding spoils flux: ${flux}; take flux: hlle`;
    const demands: Statement[] = [];
    if (fast) {
      const isSlow = formula({ W, fast })`W^4 <= fast`;
      demands.push(demand(isSlow, "ux", `gives a Lorentz factor above ${fast ** 0.25}, where ${advice}`));
    }
    if (cold) {
      const isWarm = formula(state, { W, cold })`W^4 density <= cold pressure`;
      demands.push(demand(isWarm, "pressure", `is so low for this speed that ${advice}`));
    }
    return demands;
  }
}
