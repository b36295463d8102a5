/** From populations to the Landau frame, the only one in which Anderson-Witting collisions conserve N^μ and T^μν. */
import { isFinite, less, mul, named } from "../../ir/build.js";
import { demand, load, Row } from "../../ir/control.js";
import type { Expr, Index, Statement } from "../../ir/expression.js";
import { equations } from "../../notation/graph.js";
import { landauVelocity, type StressTensor } from "../../numerics/landau-velocity.js";
import { cosinesOf } from "./expansion.js";
import type { EquationOfState } from "./gas.js";
import type { Direction, Momenta } from "./momenta.js";
import { type Motion, motionAt } from "../../numerics/motion.js";

export interface Moments extends StressTensor {
  /** N^0 and N^i. */
  readonly particles: Expr;
  readonly current: readonly Expr[];
  /** The sum of T^ii over all the dimensions of momentum. */
  readonly trace: Expr;
}

export interface Frame extends Moments {
  readonly motion: Motion;
  /** N·U. Where particles are free, it is not that of the equilibrium. */
  readonly density: Expr;
  /** The variables of the equilibrium that has what collisions conserve. */
  readonly variables: readonly Expr[];
  readonly demands: readonly Statement[];
}

/** The populations of the direction in this row, one for each energy. */
export function populationsIn(row: Row<Direction>, { energies }: Momenta): Expr[] {
  return energies.map((_, r) => load("f", componentOf(row, energies.length, r)));
}

export function componentOf(row: Row<Direction>, energies: number, r: number): Index {
  return row.index((_, j) => j * energies + r);
}

function momentsOf(momenta: Momenta): Moments {
  const row = new Row("direction", momenta.directions);
  const f = populationsIn(row, momenta);
  const v = cosinesOf(row, momenta.directions[0].cosines.length);
  const E = momenta.energies.map(({ energy }) => energy);
  const p = momenta.energies.map(({ momentum }) => momentum);
  // A sum runs over the energies of one direction, and row.sum over the directions.
  const { current0, tensor00, pressure, vectors } = equations({ row, f, v, E, p })`
    current0   = row.sum(sum(E[r] f[r]))
    current[i] = row.sum(v[i] sum(p[r] f[r]))
    tensor00   = row.sum(sum(E[r]^2 f[r]))
    tensor0[i] = row.sum(v[i] sum(E[r] p[r] f[r]))
    pressure   = sum(p[r]^2 f[r])`;
  const pair = (i: number, j: number): Expr => row.sum(mul(v[Math.max(i, j)], mul(v[Math.min(i, j)], pressure)));
  return {
    particles: current0,
    current: vectors.current,
    energy: tensor00,
    momentum: vectors.tensor0,
    stress: v.map((_, i) => v.map((_, j) => named(`tensor${"XYZ"[i]}${"XYZ"[j]}`, pair(i, j)))),
    trace: row.sum(pressure),
  };
}

export function landauFrame(momenta: Momenta, gas: EquationOfState, mass: number): Frame {
  const moments = momentsOf(momenta);
  const { energy } = moments;
  const { u, exists } = landauVelocity(moments);
  const motion = motionAt(u);
  const { density, kinetic } = equations({ u, mass, gamma: motion.gamma }, moments)`
    density = gamma (particles - dot(current, u))
    kinetic = energy - dot(momentum, u) - mass density`;
  const { variables, demands } = gas.matching(density, kinetic);
  return {
    ...moments,
    motion,
    density,
    variables,
    demands: [
      demand(isFinite(energy), "f", "is NaN or infinite"),
      demand(less(0, energy), "energyDensity", "is not positive"),
      exists,
      demand(less(0, density), "density", "is not positive"),
      demand(less(0, kinetic), "pressure", "is not positive"),
      ...demands,
    ],
  };
}
