/** From populations to the Landau frame, the only one in which Anderson-Witting collisions conserve N^μ and T^μν. */
import { range } from "../../algebra/lists.js";
import { dot, isFinite, less, mul, named, square, sub } from "../../ir/build.js";
import { demand, load, Row } from "../../ir/control.js";
import type { Expr, Index, Statement } from "../../ir/expression.js";
import { landauVelocity, type StressTensor } from "../../numerics/landau-velocity.js";
import { cosinesOf } from "./expansion.js";
import type { EquationOfState } from "./gas.js";
import type { Direction, EnergyNode, Momenta } from "./momenta.js";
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
  const [f, v] = [populationsIn(row, momenta), cosinesOf(row, momenta.directions[0].cosines.length)];
  const radial = (factor: (node: EnergyNode) => Expr): Expr => dot(momenta.energies.map(factor), f);
  const [flux, pressure] = [radial((n) => mul(n.energy, n.momentum)), radial((n) => square(n.momentum))];
  const pair = (i: number, j: number): Expr => row.sum(mul(v[Math.max(i, j)], mul(v[Math.min(i, j)], pressure)));
  return {
    particles: named("current0", row.sum(radial((n) => n.energy))),
    current: v.map((cosine, i) =>
      named(
        `current${"XYZ"[i]}`,
        row.sum(
          mul(
            cosine,
            radial((n) => n.momentum),
          ),
        ),
      ),
    ),
    energy: named("tensor00", row.sum(radial((n) => square(n.energy)))),
    momentum: v.map((cosine, i) => named(`tensor0${"XYZ"[i]}`, row.sum(mul(cosine, flux)))),
    stress: range(v.length).map((i) => range(v.length).map((j) => named(`tensor${"XYZ"[i]}${"XYZ"[j]}`, pair(i, j)))),
    trace: row.sum(pressure),
  };
}

export function landauFrame(momenta: Momenta, gas: EquationOfState, mass: number): Frame {
  const moments = momentsOf(momenta);
  const { particles, current, energy, momentum } = moments;
  const { u, exists } = landauVelocity(moments);
  const motion = motionAt(u);
  const density = named("density", mul(motion.gamma, sub(particles, dot(current, u))));
  const kinetic = named(
    mass === 0 ? "energyDensity" : "kineticDensity",
    sub(sub(energy, dot(momentum, u)), mul(mass, density)),
  );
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
