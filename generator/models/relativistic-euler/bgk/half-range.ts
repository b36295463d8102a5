/** N^μ and T^μν of the particles that cross a face one way (Chen, Kuang and Tang, Section 5.2). */
import { memoised } from "../../../algebra/lists.js";
import { div, mul, neg, ZERO } from "../../../ir/build.js";
import { routine } from "../../../ir/control.js";
import type { Expr } from "../../../ir/expression.js";
import { equations, formula } from "../../../notation/graph.js";
import { polynomial } from "../../../notation/polynomials.js";
import { lorentzOf, type State, unitVectors } from "../../../numerics/relativistic/gas.js";
import { syngeGas } from "../../../numerics/relativistic/synge.js";
import { MASS, overRapidity, Slice, withinEdges } from "./rapidity.js";

/** Indices run over the velocities and then time, as the momenta and the energy do in what is conserved. */
export interface Tensors {
  readonly current: readonly Expr[];
  readonly stress: readonly (readonly Expr[])[];
}

/** m times the mean square of one component of the momentum across the axis. */
const ACROSS = polynomial({ m: MASS })`m (m^2 - 1) / 2`;

/**
 * Those particles have z > -φ, where sinh φ is the gas's drift through the face. A moment that is even in z is half of the
 * whole, plus its integral from 0 to φ. One that is odd is elementary, since its integrand is a derivative.
 */
function ownMoments([theta, drift]: readonly Expr[]): Expr[] {
  const [N0, T00, Txx, Tyy] = overRapidity(theta, ZERO, withinEdges(theta, drift), (slice) => [
    formula(slice)`cosh J(2)`,
    formula(slice)`cosh^2 J(3)`,
    formula(slice)`sinh^2 J(3)`,
    slice.integral(ACROSS),
  ]);
  const border = Slice.at(theta, drift);
  const { count, flow, energy, heat, along, across } = equations({ theta, syngeGas, border, N0, T00, Txx, Tyy })`
    count  = 1 / 2 + N0
    flow   = theta border.J(1)
    energy = (1 + (syngeGas(theta) - 1) theta) / 2 + T00
    heat   = theta (border.cosh border.J(2) + flow)
    along  = theta / 2 + Txx
    across = theta / 2 + Tyy`;
  return [count, flow, energy, heat, along, across];
}

const inOwnFrame = memoised(() =>
  routine(
    "halfRange",
    "N and T of the particles that cross a face, in their gas's frame.",
    ["theta", "drift"],
    ownMoments,
  ),
);

/** @param sign That of the particles' momentum along the axis. */
export function halfRange(state: State, axis: number, sign: number): Tensors {
  const { density, pressure, u } = state;
  const own = inOwnFrame()(div(pressure, density), mul(sign, u[axis]));
  const [count, flow, energy, heat, along, across] = own.map((moment) => mul(density, moment));
  const U = [...u, lorentzOf(state)];
  const g = unitVectors(U.length).map((row, mu) => (mu < u.length ? row : row.map(neg)));
  // n is the unit vector of the gas's frame along which z is measured: the face's normal, less its part along U.
  const { vectors, matrices } = equations({ U, g, axis, sign, count, flow, energy, heat, along, across })`
    n[mu]     = sign / sqrt(1 + U[axis]^2) * (U[axis] U[mu] + g[axis][mu])
    N[mu]     = count U[mu] + flow n[mu]
    T[mu][nu] = sum((energy + across) U[mu] U[nu], heat (U[mu] n[nu] + n[mu] U[nu]),
                    (along - across) n[mu] n[nu], across g[mu][nu])`;
  // One triangle serves for both, so that rounding leaves T symmetric.
  const stress = matrices.T.map((row, mu) => row.map((entry, nu) => (mu <= nu ? entry : matrices.T[nu][mu])));
  return { current: vectors.N, stress };
}
