/** Yang, Chen, Tsai and Chang (1997): in its own frame the gas is one beam at rest, and one along each of ±x, ±y and ±z. */
import { add, div, mul, named, ONE, sqrt, square, sub, sum } from "../../../ir/build.js";
import type { Expr } from "../../../ir/expression.js";
import { type EquationOfState, fluxOf, lorentzOf, type State, TIME } from "../../../numerics/relativistic/gas.js";

export interface Beam {
  readonly velocity: readonly Expr[];
  /** Its share of D, m and E. */
  readonly carried: readonly Expr[];
}

/**
 * Eqs. 3.6 and 3.7. Six beams of rest mass b and Lorentz factor Δ have the pressure 2b(Δ² - 1) and the heat 6bΔ(Δ - 1).
 * So heat over pressure is 3Δ/(Δ + 1), which lies between 3/2 and 3.
 */
function restFrame(eos: EquationOfState, { density, pressure }: State): { lorentz: Expr; speed: Expr; mass: Expr } {
  const heat = sub(eos(div(pressure, density)), 1);
  const lorentz = named("beamLorentz", div(heat, sub(3, heat)));
  const squared = sub(square(lorentz), 1);
  return {
    lorentz,
    speed: named("beamSpeed", sqrt(squared)),
    mass: named("beamMass", div(mul(0.5, pressure), squared)),
  };
}

/** In a hot gas the six would take more rest mass than there is. This is the share of it that they can have, or more than 1. */
export function affordableShare(eos: EquationOfState, state: State): Expr {
  const { lorentz, mass } = restFrame(eos, state);
  return div(state.density, mul(6, lorentz, mass));
}

/**
 * The beams that move with the gas, as one, and then a pair for each component of its velocity.
 * @param share That of their rest mass which the pairs take. It changes no sum and no flux.
 */
export function beamsOf(eos: EquationOfState, state: State, share: Expr = ONE): Beam[] {
  const [{ u }, W, { lorentz, speed, mass }] = [state, lorentzOf(state), restFrame(eos, state)];
  const moving = u.flatMap((along, k) =>
    [1, -1].map((sign): Beam => {
      const kick = mul(sign, speed);
      const time = add(mul(lorentz, W), mul(kick, along));
      const space = u.map((part, i) =>
        add(mul(part, add(lorentz, div(mul(kick, along), add(W, 1)))), i === k ? kick : 0),
      );
      return {
        velocity: space.map((part) => div(part, time)),
        carried: [mul(share, mass, time), ...[...space, time].map((part) => mul(mass, time, part))],
      };
    }),
  );
  const rest = fluxOf(eos, state, TIME).map((whole, q) => sub(whole, sum(moving.map(({ carried }) => carried[q]))));
  return [{ velocity: u.map((part) => div(part, W)), carried: rest }, ...moving];
}
