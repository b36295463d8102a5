/** Anderson-Witting collisions, df/dt = (ν/τ)(f_eq - f) with ν = p·U/E (Anderson and Witting 1974). */
import { lessEqual, named, ONE, parameter } from "../../ir/build.js";
import { demand, forEach, Row, store } from "../../ir/control.js";
import { chained } from "../../ir/differentiate.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { equations, formula } from "../../notation/graph.js";
import { solve } from "../../numerics/solve.js";
import type { Bearing, Expansion } from "./expansion.js";
import type { EquationOfState, Thermal } from "./gas.js";
import { componentOf, landauFrame, populationsIn } from "./landau.js";
import type { Direction } from "./momenta.js";
import { type Motion, motionOf } from "../../numerics/motion.js";
import type { JuttnerOptions } from "./options.js";

export interface Kinetics {
  readonly options: JuttnerOptions;
  readonly gas: EquationOfState;
  readonly expansion: Expansion;
}

function relaxationTime({ relaxation, mass }: JuttnerOptions, state: Thermal): Expr {
  if (relaxation === "tau") return parameter("tau");
  if (relaxation === "powerLaw") {
    const law = { tau0: parameter("tau"), eps0: parameter("referenceEnergyDensity"), power: parameter("power") };
    return formula({ mass }, law, state)`tau = tau0 ((kinetic + mass density) / eps0)^-power`;
  }
  return formula({ etaOverS: parameter("etaOverS"), etaOverTau: state.viscosity() }, state)`
    entropy = (kinetic + pressure) / temperature - alpha density
    tau     = etaOverS entropy / etaOverTau`;
}

function positiveEntropy({ options, gas }: Kinetics, variables: readonly Expr[]): Statement[] {
  if (options.relaxation !== "etaOverS") return [];
  const reason = "is negative, as is the entropy of a classical gas this dense; check the degeneracy and the units";
  return [demand(lessEqual(0, relaxationTime(options, gas.at(variables))), "tau", reason)];
}

const frequency = (speed: Expr, { gamma }: Motion, { along }: Bearing): Expr =>
  formula({ gamma, speed, along })`nu = gamma - speed along`;

/** The equilibrium's populations in a direction, one for each energy. The statements come before any use of them. */
function equilibriaOf(
  { options, gas, expansion }: Kinetics,
  variables: readonly Expr[],
  motion: Motion,
): { statements: Statement[]; at(bearing: Bearing): Expr[] } {
  const { statements, amplitudes } = expansion.amplitudesInLoop(
    expansion.projections(gas.at(variables, options.radialOrder).moments, motion),
  );
  return { statements, at: (bearing) => amplitudes.map((row) => named("equilibrium", bearing.series(row))) };
}

/** Stores `value(f, f_eq, ν)` for every population. */
export function eachPopulation(
  kinetics: Kinetics,
  variables: readonly Expr[],
  motion: Motion,
  field: string,
  value: (f: Expr, equilibrium: Expr, frequency: Expr) => Expr,
): Statement[] {
  const { expansion } = kinetics;
  const { momenta } = expansion;
  const { statements, at } = equilibriaOf(kinetics, variables, motion);
  const loop = forEach("direction", momenta.directions, (row) => {
    const bearing = expansion.bearing(row, motion);
    const equilibria = at(bearing);
    return populationsIn(row, momenta).map((f, r) =>
      store(
        field,
        componentOf(row, equilibria.length, r),
        value(f, equilibria[r], frequency(momenta.energies[r].speed, motion, bearing)),
      ),
    );
  });
  return [...statements, loop];
}

export function collisionTerm(kinetics: Kinetics): Kernel {
  const { options, gas, expansion } = kinetics;
  const { variables, motion, demands } = landauFrame(expansion.momenta, gas, options.mass);
  const rate = formula({ tau: relaxationTime(options, gas.at(variables)) })`rate = 1 / tau`;
  const term = eachPopulation(
    kinetics,
    variables,
    motion,
    "collisions",
    (f, fEq, nu) => formula({ f, fEq, nu, rate })`rate nu (fEq - f)`,
  );
  return {
    name: "collisionTerm",
    purpose: "The rate at which collisions change each population.",
    body: [...demands, ...positiveEntropy(kinetics, variables), ...term],
  };
}

/**
 * Solves f = f* + h (ν/τ)(f_eq - f), where f_eq, ν and τ all belong to the new f. With the stiffness a = h/(h + τ),
 *
 *   f = f* + a ω (f_eq - f*),    ω = ν/(1 - a + a ν).
 *
 * The new frame is not that of f*, because ω depends on the direction. It is the one for which this change carries no
 * energy or momentum, nor particles where those are conserved. Newton's method finds it from the frame of f*, so every τ
 * from 0 to ∞ is conservative.
 */
export function relax(kinetics: Kinetics, h: Expr): Kernel {
  const { options, gas, expansion } = kinetics;
  const before = landauFrame(expansion.momenta, gas, options.mass);
  const stiffnessAt = (variables: readonly Expr[]): Expr =>
    formula({ h, tau: relaxationTime(options, gas.at(variables)) })`stiffness = h / (h + tau)`;
  const split = (unknowns: readonly Expr[]): [variables: Expr[], motion: Motion] => [
    unknowns.slice(0, before.variables.length),
    motionOf(unknowns.slice(before.variables.length)),
  ];
  const { values, converged } = solve("newton", {
    start: {
      ...gas.label(before.variables),
      ...Object.fromEntries(before.motion.w.map((w, i) => [`w${"xyz"[i]}`, w])),
    },
    pivoting: false,
    residuals(unknowns) {
      const [variables, motion] = split(unknowns);
      return imbalance(kinetics, variables, motion, stiffnessAt(variables));
    },
    scales(unknowns) {
      const [variables, { w, gamma }] = split(unknowns);
      return [...gas.scales(variables), ...w.map(() => gamma)];
    },
  });
  const [variables, motion] = split(values);
  const a = stiffnessAt(variables);
  const relaxed = (f: Expr, fEq: Expr, nu: Expr): Expr =>
    formula({ f, fEq, nu, a, omega })`f + a omega(nu, a) (fEq - f)`;
  return {
    name: "relax",
    purpose: "One implicit step of Anderson-Witting collisions, in place.",
    body: [
      ...before.demands,
      ...positiveEntropy(kinetics, before.variables),
      demand(
        converged,
        "f",
        "is too far from equilibrium for the implicit collision step; raise the order or refine the grid",
      ),
      ...eachPopulation(kinetics, variables, motion, "f", relaxed),
    ],
  };
}

const omega = (nu: Expr, a: Expr): Expr => formula({ nu, a })`omega = nu / (1 - a + a nu)`;

/** The sums of f_eq - f against E and E² in one direction, over each shell of momenta that have one speed. */
export function shellsOf(
  { options, gas, expansion }: Kinetics,
  variables: readonly Expr[],
  motion: Motion,
  row: Row<Direction>,
  bearing: Bearing,
  keep: (values: Expr[]) => Expr[] = (values) => values,
): Readonly<Record<string, Expr[]>> {
  const f = populationsIn(row, expansion.momenta);
  const E = expansion.momenta.energies.map(({ energy }) => energy);
  const equilibria = (amplitudes: readonly (readonly Expr[])[]): Expr[] => keep(amplitudes.map(bearing.series));
  if (options.family === "B") {
    const { moments } = gas.at(variables, options.radialOrder);
    const fEq = equilibria(expansion.amplitudes(expansion.projections(moments, motion)));
    return equations({ E, f, fEq })`
      particles[r] = E[r] (fEq[r] - f[r])
      energy[r]    = E[r] particles[r]`.vectors;
  }
  // In family A there is one shell, and the two sums are two projections.
  const shapes = expansion.projections([ONE, ONE, ONE], motion);
  const shape = equilibria([1, 2].map((j) => shapes.map((projections) => projections[j])));
  const { particles, energy } = equations({ shape, E, f }, gas.at(variables))`
    particles = density shape[0] - sum(E[r] f[r])
    energy    = kinetic shape[1] - sum(E[r]^2 f[r])`;
  return { particles: [particles], energy: [energy] };
}

/** The sums of ω (f_eq - f*) against E, E² and E p. A shell shares ω. Free particles leave out the first. */
function imbalance(kinetics: Kinetics, variables: readonly Expr[], motion: Motion, a: Expr): Expr[] {
  const { options, expansion } = kinetics;
  const { energies, directions } = expansion.momenta;
  const row = new Row("direction", directions);
  const bearing = expansion.bearing(row, motion);
  const shells = shellsOf(kinetics, variables, motion, row, bearing, (values) =>
    motion.w.length === 1 ? values : chained(values, [...variables, motion.gamma, bearing.along]),
  );
  const speeds = shells.energy.map((_, r) => energies[r].speed);
  const omegas = speeds.map((speed) => omega(frequency(speed, motion, bearing), a));
  const { N0, T00, vectors } = equations({ omega: omegas, speeds, cosines: bearing.cosines }, shells)`
    N0    = sum(omega[r] particles[r])
    T00   = sum(omega[r] energy[r])
    T0[i] = cosines[i] sum(speeds[r] (omega[r] energy[r]))`;
  return [N0, T00, ...vectors.T0].slice(options.particles === "free" ? 1 : 0).map((density) => row.sum(density));
}
