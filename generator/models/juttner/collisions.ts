/** Anderson-Witting collisions, df/dt = (ν/τ)(f_eq - f) with ν = p·U/E (Anderson and Witting 1974). */
import { namesIn, numeral } from "../../algebra/formula-trees.js";
import { parameterIn } from "../../engines/added.js";
import type { Additions } from "../../engines/additions.js";
import { omegaOf, type Relaxation, stiffnessOf } from "../../engines/kinetic/relaxation.js";
import { lessEqual, mul, named, ONE, parameter } from "../../ir/build.js";
import { demand, forEach, type IndexLike, Row } from "../../ir/control.js";
import { chained } from "../../ir/differentiate.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { equations, formula } from "../../notation/graph.js";
import { type Motion, motionOf } from "../../numerics/motion.js";
import { solve } from "../../numerics/solve.js";
import type { Bearing, Expansion } from "./expansion.js";
import type { EquationOfState, Thermal } from "./gas.js";
import { componentOf, landauFrame, populationsIn } from "./landau.js";
import type { Direction } from "./momenta.js";
import type { JuttnerOptions } from "./options.js";

export interface Kinetics {
  readonly options: JuttnerOptions;
  readonly gas: EquationOfState;
  readonly expansion: Expansion;
  readonly additions: Additions;
}

const givenTime = ({ relaxation }: JuttnerOptions): string => (relaxation === "etaOverS" ? relaxation : "tau");

/** The case's tau or etaOverS, for a particle of this energy in the gas's frame. That of a typical one unless given. */
function givenAt({ options, additions }: Kinetics, state: Thermal, E?: Expr): Expr {
  const { energyDensity, typical } = equations(state, { mass: options.mass })`
    energyDensity = kinetic + mass density
    typical       = energyDensity / density`;
  const { density, temperature, pressure } = state;
  return parameterIn(additions, givenTime(options), { density, temperature, pressure, energyDensity, E: E ?? typical });
}

function relaxationTime(kinetics: Kinetics, state: Thermal): Expr {
  const [{ relaxation, mass }, given] = [kinetics.options, givenAt(kinetics, state)];
  if (relaxation === "tau") return given;
  if (relaxation === "powerLaw") {
    const law = { tau0: given, eps0: parameter("referenceEnergyDensity"), power: parameter("power") };
    return formula({ mass }, law, state)`tau = tau0 ((kinetic + mass density) / eps0)^-power`;
  }
  return formula({ etaOverS: given, etaOverTau: state.viscosity() }, state)`
    entropy = (kinetic + pressure) / temperature - alpha density
    tau     = etaOverS entropy / etaOverTau`;
}

const dependsOnEnergy = ({ options, additions }: Kinetics): boolean =>
  namesIn(additions.parameters[givenTime(options)] ?? numeral(0)).includes("E");

function positiveEntropy(kinetics: Kinetics, variables: readonly Expr[]): Statement[] {
  const { options, gas } = kinetics;
  if (options.relaxation !== "etaOverS") return [];
  const reason = "is negative, as is the entropy of a classical gas this dense; check the degeneracy and the units";
  return [demand(lessEqual(0, relaxationTime(kinetics, gas.at(variables))), "tau", reason)];
}

/** Where the relaxation time depends on the energy, ν also has how much faster than a typical particle this one relaxes. */
function frequency(
  kinetics: Kinetics,
  variables: readonly Expr[],
  r: number,
  { gamma }: Motion,
  { along }: Bearing,
): Expr {
  const { speed, energy } = kinetics.expansion.momenta.energies[r];
  const nu = formula({ gamma, speed, along })`nu = gamma - speed along`;
  if (!dependsOnEnergy(kinetics)) return nu;
  const state = kinetics.gas.at(variables);
  return formula({ nu, typical: givenAt(kinetics, state), own: givenAt(kinetics, state, mul(energy, nu)) })`
    hastened = nu typical / (own > 0 ? own : 0)`;
}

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

/** Hands on every population's component, its equilibrium and its ν. */
export function eachPopulation(
  kinetics: Kinetics,
  variables: readonly Expr[],
  motion: Motion,
  use: (q: IndexLike, equilibrium: Expr, nu: Expr) => Statement[],
): Statement[] {
  const { energies, directions } = kinetics.expansion.momenta;
  const { statements, at } = equilibriaOf(kinetics, variables, motion);
  const loop = forEach("direction", directions, (row) => {
    const bearing = kinetics.expansion.bearing(row, motion);
    return at(bearing).flatMap((equilibrium, r) =>
      use(componentOf(row, energies.length, r), equilibrium, frequency(kinetics, variables, r, motion, bearing)),
    );
  });
  return [...statements, loop];
}

function towards(kinetics: Kinetics, variables: readonly Expr[], motion: Motion, checks: Statement[]): Relaxation {
  const tau = relaxationTime(kinetics, kinetics.gas.at(variables));
  return { tau, checks, each: (use) => eachPopulation(kinetics, variables, motion, use) };
}

/** The collisions of f as it is. */
export function present(kinetics: Kinetics): Relaxation {
  const { variables, motion, demands } = landauFrame(kinetics.expansion.momenta, kinetics.gas, kinetics.options.mass);
  return towards(kinetics, variables, motion, [...demands, ...positiveEntropy(kinetics, variables)]);
}

/**
 * The collisions at the end of an implicit step of length h, which makes f* into f* + a ω (f_eq - f*).
 *
 * The new frame is not that of f*, because ω depends on the direction. It is the one for which this change carries no
 * energy or momentum, nor particles where those are conserved. Newton's method finds it from the frame of f*, so every τ
 * from 0 to ∞ is conservative.
 */
export function matched(kinetics: Kinetics, h: Expr): Relaxation {
  const { options, gas, expansion } = kinetics;
  const before = landauFrame(expansion.momenta, gas, options.mass);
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
      return imbalance(kinetics, variables, motion, stiffnessOf(h, relaxationTime(kinetics, gas.at(variables))));
    },
    scales(unknowns) {
      const [variables, { w, gamma }] = split(unknowns);
      return [...gas.scales(variables), ...w.map(() => gamma)];
    },
  });
  const reason = `is too far from equilibrium for the implicit collision step; raise the order or refine the grid${dependsOnEnergy(kinetics) ? ", and see that the relaxation time is finite and above 0 at every energy" : ""}`;
  const checks = [...before.demands, ...positiveEntropy(kinetics, before.variables), demand(converged, "f", reason)];
  return towards(kinetics, ...split(values), checks);
}

/** The sums of f_eq - f against E and E² in one direction, over each shell of momenta that have one speed. */
export function shellsOf(
  kinetics: Kinetics,
  variables: readonly Expr[],
  motion: Motion,
  row: Row<Direction>,
  bearing: Bearing,
  keep: (values: Expr[]) => Expr[] = (values) => values,
): Readonly<Record<string, Expr[]>> {
  const { options, gas, expansion } = kinetics;
  const f = populationsIn(row, expansion.momenta);
  const E = expansion.momenta.energies.map(({ energy }) => energy);
  const equilibria = (amplitudes: readonly (readonly Expr[])[]): Expr[] => keep(amplitudes.map(bearing.series));
  if (options.family === "B" || dependsOnEnergy(kinetics)) {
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
  const omegas = speeds.map((_, r) => omegaOf(frequency(kinetics, variables, r, motion, bearing), a));
  const { N0, T00, vectors } = equations({ omega: omegas, speeds, cosines: bearing.cosines }, shells)`
    N0    = sum(omega[r] particles[r])
    T00   = sum(omega[r] energy[r])
    T0[i] = cosines[i] sum(speeds[r] (omega[r] energy[r]))`;
  return [N0, T00, ...vectors.T0].slice(options.particles === "free" ? 1 : 0).map((density) => row.sum(density));
}
