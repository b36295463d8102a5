import { Rational } from "../../algebra/rational.js";
import { exact, ONE, parameter, ZERO } from "../../ir/build.js";
import type { Expr } from "../../ir/expression.js";
import type { Fluid } from "../../engines/conservation/cells.js";
import { idealGas, TIME } from "../../numerics/relativistic/gas.js";
import { demandHeat, givenMotion } from "../../numerics/relativistic/given.js";
import type { MhdOptions } from "./options.js";
import { isAdmissible, recover } from "./recovery.js";
import { fluxOf, listOf, type Medium, stateOf } from "./tensor.js";

/** A gas without mass has e = 3p. */
const MASSLESS_GAMMA = exact(Rational.of(4, 3));

export function mediumOf(eos: MhdOptions["eos"], gamma: Expr = parameter("gamma"), bx: Expr = parameter("bx")): Medium {
  const [mass, index] = eos === "ideal" ? [ONE, gamma] : [ZERO, MASSLESS_GAMMA];
  return { mass, kappa: idealGas(index)(ZERO), bx };
}

/** Its state is ρ, p, the four-velocity, By and Bz. */
export class Plasma implements Fluid {
  readonly axes: number = 1;
  /** A wall conducts perfectly, so its image has the whole velocity reversed and the same field. */
  readonly parities: Fluid["parities"] = {
    conserved: [-1, 0, 0, 0, -1, -1, -1],
    primitive: [-1, -1, 0, 0, 0, -1, -1],
  };

  constructor(readonly medium: Medium) {}

  isAdmissible(conserved: readonly Expr[]): Expr {
    return isAdmissible(this.medium, conserved);
  }

  recover(conserved: readonly Expr[], near: readonly Expr[]): ReturnType<Fluid["recover"]> {
    const { state, isSound } = recover(this.medium, conserved, stateOf(near));
    return { primitive: listOf(state), isSound };
  }

  /** For `TIME`, what is conserved. */
  flux(primitive: readonly Expr[], direction: number): Expr[] {
    return fluxOf(this.medium, stateOf(primitive), direction);
  }

  /** That of light, at which the kinetic scheme's particles fly, and with which Lax and Friedrichs's flux is safe. */
  fastest(): Expr {
    return ONE;
  }

  given(input: (name: string) => Expr): ReturnType<Fluid["given"]> {
    const { u, isSlowerThanLight } = givenMotion(input, 3);
    const primitive = [input("density"), input("pressure"), ...u, input("by"), input("bz")];
    const conserved = this.flux(primitive, TIME);
    return { conserved, primitive, demands: [isSlowerThanLight, demandHeat(this.isAdmissible(conserved))] };
  }
}
