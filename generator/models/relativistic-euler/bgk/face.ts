/** What meets on a face: the two reconstructed gases, and the equilibrium that their collisions lead to. */
import { widthAlong } from "../../../numerics/geometry/mesh.js";
import { and, div, named, select } from "../../../ir/build.js";
import { along } from "../../../ir/control.js";
import type { Expr } from "../../../ir/expression.js";
import { equations, vector } from "../../../notation/graph.js";
import { landauVelocity } from "../../../numerics/landau-velocity.js";
import { SLOPES } from "../../../numerics/reconstruction.js";
import type { Cells } from "../../../engines/conservation/cells.js";
import { listOf, type State, stateOf } from "../../../numerics/relativistic/gas.js";
import { isAdmissible, recover } from "../../../numerics/relativistic/recovery.js";
import { syngeGas } from "../../../numerics/relativistic/synge.js";
import { wavesOf } from "../../../numerics/relativistic/waves.js";
import { halfRange, type Tensors } from "./half-range.js";

/** A state, and the derivative of its D, m and E across the face. */
export interface Sloped {
  readonly state: State;
  readonly gradient: readonly Expr[];
}

/** The sign of the momentum with which particles reach a face from its left and from its right. */
export const SIGNS: readonly number[] = [1, -1];

/** The edge of one of the two cells at a low face. D, m and E are linear in it, and each wave is limited by itself. */
export function edgeOfCell(
  cells: Cells,
  limiter: keyof typeof SLOPES,
  axis: number,
  sign: number,
): Sloped & { keepsSlope: Expr; isSound: Expr } {
  const [before, cell, after] = [-1, 0, 1].map((n) => cells.at(along(axis, sign > 0 ? n - 1 : n)));
  const own = stateOf(cell.primitive);
  const { limited } = equations(wavesOf(syngeGas, own, axis), { before, cell, after, limit: SLOPES[limiter] })`
    behind[q]    = cell.conserved[q] - before.conserved[q]
    ahead[q]     = after.conserved[q] - cell.conserved[q]
    amplitude[k] = limit(dot(left[k], behind), dot(left[k], ahead))
    limited[q]   = sum(amplitude[k] right[k][q])`.vectors;

  const edge = (rise: readonly Expr[], side: number): Expr[] =>
    vector(cell, { rise, side })`conserved[i] + side / 2 * rise[i]`;
  const keepsSlope = and(...SIGNS.map((side) => isAdmissible(edge(limited, side))));
  const rise = limited.map((part) => named("rise", select(keepsSlope, part, 0)));
  return {
    ...recover(syngeGas, edge(rise, sign), own.pressure),
    gradient: rise.map((part) => div(part, widthAlong(axis))),
    keepsSlope,
  };
}

/** Of the particles that reach the face from both sides. */
export function arriving(sides: readonly State[], axis: number): Tensors {
  const [left, right] = sides.map((state, n) => halfRange(state, axis, SIGNS[n]));
  const { vectors, matrices } = equations({ left, right })`
    N[mu]     = left.current[mu] + right.current[mu]
    T[mu][nu] = left.stress[mu][nu] + right.stress[mu][nu]`;
  return { current: vectors.N, stress: matrices.T };
}

/** The flux of D, m and E that they would carry without collisions. */
export const freeFlux = ({ current, stress }: Tensors, axis: number): Expr[] => [current[axis], ...stress[axis]];

/**
 * Their equilibrium moves with the timelike eigenvector of T^μ_ν, and has their density and energy in that frame (Section 4.2).
 * There always is one. But rounding can hide its heat in a gas that is both cold and fast, and then the mean of the sides stands in.
 */
export function landauState({ current, stress }: Tensors, sides: readonly State[]): { state: State; isFound: Expr } {
  const time = current.length - 1;
  const energy = stress[time][time];
  const momentum = stress[time].slice(0, time);
  const spatial = stress.slice(0, time).map((row) => row.slice(0, time));
  const { u: v, holds } = landauVelocity({ energy, momentum, stress: spatial });
  const [left, right] = sides.map(listOf);
  const { density, ownEnergy, vectors } = equations({ v, current, time, energy, momentum, left, right })`
    lorentz   = 1 / sqrt(1 - dot(v, v))
    u[i]      = lorentz v[i]
    density   = lorentz (current[time] - dot(v, current))
    ownEnergy = energy - dot(v, momentum)
    mean[q]   = (left[q] + right[q]) / 2`;
  const { u, mean } = vectors;
  const atRest = recover(syngeGas, [density, ownEnergy], stateOf(mean).pressure);

  const isFound = and(holds, atRest.isSound);
  const found = listOf({ density, pressure: atRest.state.pressure, u });
  return { state: stateOf(found.map((value, q) => select(isFound, value, mean[q]))), isFound };
}
