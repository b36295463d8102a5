/** N^μ and T^μν of the particles that cross a face one way (Chen, Kuang and Tang, Section 5.2). */
import { memoised } from "../../../algebra/lists.js";
import { add, div, mul, named, sqrt, square, sub, sum, ZERO } from "../../../ir/build.js";
import { routine } from "../../../ir/control.js";
import type { Expr } from "../../../ir/expression.js";
import { lorentzOf, type State } from "../../../numerics/relativistic/gas.js";
import { syngeGas } from "../../../numerics/relativistic/synge.js";
import { MASS, overRapidity, Slice, withinEdges } from "./rapidity.js";

/** Indices run over the velocities and then time, as the momenta and the energy do in what is conserved. */
export interface Tensors {
  readonly current: readonly Expr[];
  readonly stress: readonly (readonly Expr[])[];
}

/**
 * Those particles have z > -φ, where sinh φ is the gas's drift through the face. A moment that is even in z is half of the
 * whole, plus its integral from 0 to φ. One that is odd is elementary, since its integrand is a derivative.
 */
const inOwnFrame = memoised(() =>
  routine(
    "halfRange",
    "N and T of the particles that cross a face, in their gas's frame.",
    ["theta", "drift"],
    ([theta, drift]) => {
      const [count, energy, along, across] = overRapidity(theta, ZERO, withinEdges(theta, drift), (slice) => [
        mul(slice.cosh, slice.integral(MASS.pow(2))),
        mul(square(slice.cosh), slice.integral(MASS.pow(3))),
        mul(square(slice.sinh), slice.integral(MASS.pow(3))),
        slice.integral(MASS.pow(3).minus(MASS).div(2)),
      ]);
      const border = Slice.at(theta, drift);
      const flow = mul(theta, border.integral(MASS));
      const wholeEnergy = add(1, mul(sub(syngeGas(theta), 1), theta));
      return [
        add(0.5, count),
        flow,
        add(mul(0.5, wholeEnergy), energy),
        mul(theta, add(mul(border.cosh, border.integral(MASS.pow(2))), flow)),
        ...[along, across].map((part) => add(mul(0.5, theta), part)),
      ];
    },
  ),
);

/** @param sign That of the particles' momentum along the axis. */
export function halfRange(state: State, axis: number, sign: number): Tensors {
  const { density, pressure, u } = state;
  const own = inOwnFrame()(div(pressure, density), mul(sign, u[axis]));
  const [count, flow, energy, heat, along, across] = own.map((moment) => mul(density, moment));
  // n is the unit vector of the gas's frame along which z is measured: the face's normal, less its part along U.
  const [U, scale] = [[...u, lorentzOf(state)], div(sign, sqrt(add(1, square(u[axis]))))];
  const n = U.map((part, mu) => named("normal", mul(scale, add(mul(u[axis], part), Number(mu === axis)))));
  const entry = (mu: number, nu: number): Expr =>
    sum([
      mul(add(energy, across), U[mu], U[nu]),
      mul(heat, add(mul(U[mu], n[nu]), mul(n[mu], U[nu]))),
      mul(sub(along, across), n[mu], n[nu]),
      mul(mu !== nu ? 0 : mu < u.length ? 1 : -1, across),
    ]);
  return {
    current: U.map((part, mu) => add(mul(count, part), mul(flow, n[mu]))),
    stress: U.map((_, mu) => U.map((_, nu) => entry(Math.min(mu, nu), Math.max(mu, nu)))),
  };
}
