/** Yang, Chen, Tsai and Chang (1997): in its own frame the gas is one beam at rest, and one along each of ±x, ±y and ±z. */
import { ONE, sub, sum } from "../../../ir/build.js";
import type { Expr } from "../../../ir/expression.js";
import { equations, formula } from "../../../notation/graph.js";
import type { Defined } from "../../../notation/tags.js";
import {
  type EquationOfState,
  fluxOf,
  lorentzOf,
  type State,
  TIME,
  unitVectors,
  velocityOf,
} from "../../../numerics/relativistic/gas.js";

export interface Beam {
  readonly velocity: readonly Expr[];
  /** Its share of D, m and E. */
  readonly carried: readonly Expr[];
}

/**
 * Eqs. 3.6 and 3.7. Six beams of rest mass b and Lorentz factor Δ have the pressure 2b(Δ² - 1) and the heat 6bΔ(Δ - 1).
 * So heat over pressure is 3Δ/(Δ + 1), which lies between 3/2 and 3.
 */
const restFrame = (eos: EquationOfState, state: State): Defined<Expr> => equations(state, { eos })`
  heat        = eos(pressure / density) - 1   # over the pressure
  beamLorentz = heat / (3 - heat)
  beamSpeed   = sqrt(beamLorentz^2 - 1)
  beamMass    = pressure / 2 / (beamLorentz^2 - 1)`;

/** In a hot gas the six would take more rest mass than there is. This is the share of it that they can have, or more than 1. */
export function affordableShare(eos: EquationOfState, state: State): Expr {
  return formula(state, restFrame(eos, state))`density / (6 beamLorentz beamMass)`;
}

/**
 * The beams that move with the gas, as one, and then a pair for each component of its velocity.
 * @param share That of their rest mass which the pairs take. It changes no sum and no flux.
 */
export function beamsOf(eos: EquationOfState, state: State, share: Expr = ONE): Beam[] {
  const gas = { ...state, ...restFrame(eos, state), W: lorentzOf(state) };
  const moving = unitVectors(state.u.length).flatMap((direction, k) =>
    [1, -1].map((sign): Beam => {
      const { D, E, vectors } = equations(gas, { direction, k, sign, share })`
        kick        = sign beamSpeed
        U0          = beamLorentz W + kick u[k]   # the beam's four-velocity, boosted to the grid (Eq. 5.1)
        U[i]        = u[i] (beamLorentz + kick u[k] / (W + 1)) + kick direction[i]
        velocity[i] = U[i] / U0
        D           = share beamMass U0
        m[i]        = beamMass U0 U[i]
        E           = beamMass U0 U0`;
      return { velocity: vectors.velocity, carried: [D, ...vectors.m, E] };
    }),
  );
  const rest = fluxOf(eos, state, TIME).map((whole, q) => sub(whole, sum(moving.map(({ carried }) => carried[q]))));
  return [{ velocity: velocityOf(state), carried: rest }, ...moving];
}
