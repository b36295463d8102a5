/** From populations to the Landau frame, the only one in which Anderson-Witting collisions conserve N^μ and T^μν. */
import { range } from "../../algebra/lists.js";
import { add, and, div, dot, isFinite, less, mul, named, ONE, sqrt, square, sub, sum } from "../../ir/build.js";
import { demand, load, Row } from "../../ir/control.js";
import type { Expr, Index, Statement } from "../../ir/expression.js";
import { newton } from "../../schemes/newton.js";
import { cosinesOf } from "./expansion.js";
import type { Gas } from "./gas.js";
import type { Direction, EnergyNode, Momenta } from "./momenta.js";
import { type Motion, motionAt } from "./motion.js";

export interface Moments {
  /** N^0, N^i, T^00, T^0i and T^ij, along the axes that the gas may move along. */
  readonly particles: Expr;
  readonly current: readonly Expr[];
  readonly energy: Expr;
  readonly momentum: readonly Expr[];
  readonly stress: readonly (readonly Expr[])[];
  /** The sum of T^ii over all the dimensions of momentum. */
  readonly trace: Expr;
}

export interface Frame extends Moments {
  readonly motion: Motion;
  /** The variables of the equilibrium with the same density and energy density. */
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

/** u of the timelike eigenvector of T^μ_ν. */
function velocityOf({ energy, momentum, stress }: Moments): { u: readonly Expr[]; found?: Expr } {
  // This is exact when the momentum lies along a principal axis of the stress: in equilibrium, and in flows along x.
  const squared = dot(momentum, momentum);
  const along =
    momentum.length === 1
      ? stress[0][0]
      : div(
          dot(
            momentum,
            stress.map((row) => dot(row, momentum)),
          ),
          add(squared, 1e-300),
        );
  const enthalpy = add(energy, along);
  const factor = div(2, add(enthalpy, sqrt(sub(square(enthalpy), mul(4, squared)))));
  const guess = momentum.map((component) => mul(factor, component));
  if (guess.length === 1) return { u: [named("ux", guess[0])] };
  const { values, converged } = newton("eigenvector", {
    start: Object.fromEntries(guess.map((component, i) => [`u${"xyz"[i]}`, component])),
    residuals: (u) =>
      u.map((component, i) =>
        sum([dot(stress[i], u), mul(sub(energy, dot(momentum, u)), component), mul(-1, momentum[i])]),
      ),
    scales: (u) => u.map(() => ONE),
  });
  return { u: values, found: converged };
}

export function landauFrame(momenta: Momenta, gas: Gas, mass: number): Frame {
  const moments = momentsOf(momenta);
  const { particles, current, energy, momentum } = moments;
  const { u, found } = velocityOf(moments);
  const motion = motionAt(u);
  const density = named("density", mul(motion.gamma, sub(particles, dot(current, u))));
  const kinetic = named(
    mass === 0 ? "energyDensity" : "kineticDensity",
    sub(sub(energy, dot(momentum, u)), mul(mass, density)),
  );
  const { variables, demands } = gas.matching(density, kinetic);
  const slower = less(dot(u, u), 1);
  return {
    ...moments,
    motion,
    variables,
    demands: [
      demand(isFinite(energy), "f", "is NaN or infinite"),
      demand(less(0, energy), "energyDensity", "is not positive"),
      demand(found ? and(found, slower) : slower, "velocity", "is not below that of light: T^μν has no rest frame"),
      demand(less(0, density), "density", "is not positive"),
      demand(less(0, kinetic), "pressure", "is not positive"),
      ...demands,
    ],
  };
}
