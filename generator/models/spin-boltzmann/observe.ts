/** The moments of Eqs. 12 to 15, the fit of Eq. 18, and the relative entropies of Eqs. 71 to 73. */
import type { Observed } from "../../engines/solver.js";
import { byAxis, gauge } from "../../engines/state.js";
import {
  add,
  and,
  exact,
  isFinite,
  less,
  max,
  min,
  mul,
  named,
  neg,
  not,
  parameter,
  select,
  sub,
} from "../../ir/build.js";
import { demand, Row } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { equations, formula, vector } from "../../notation/graph.js";
import { polylogs } from "../../numerics/polylog.js";
import { solve } from "../../numerics/solve.js";
import { RIM } from "./options.js";
import { exponentsOf, type FermiDirac, fermiDirac, lengthOf, type Nodes } from "./states.js";

/** What collisions conserve, for unit length. */
interface Moments {
  readonly mass: Expr;
  readonly spin: readonly Expr[];
  readonly momentum: readonly Expr[];
  readonly energy: Expr;
}

const pressureOf = (moments: Moments): Expr => formula(moments)`energy - dot(momentum, momentum) / (2 mass)`;

/** The state with these moments. There is none if a spin has no particles, or less energy than at T = 0. */
function fit(moments: Moments): FermiDirac & { exists: Expr } {
  const size = lengthOf(moments.spin);
  const { heat, isPossible, classical, vectors } = equations(moments, { size, sign: [1, -1], P: pressureOf(moments) })`
    level[s]    = (mass / 2 + sign[s] size) / (2 pi)      # the Fermi level of each spin
    heat        = P / (2 pi)
    isPossible  = level[1] > 0 and heat > dot(level, level) / 2
    classical   = heat / (level[0] + level[1])
    velocity[i] = momentum[i] / mass
    up[i]       = size > 0 ? spin[i] / size : 0`;
  const alphasAt = (T: Expr): Expr[] => vector(vectors, { T })`level[i] / T + log(-expm1(-(level[i] / T)))`;
  const F2 = (alpha: Expr): Expr => polylogs("fermi", alpha, 2)[2];
  // The energy is convex in T, and the classical temperature lies above the root, so Newton's method descends on it.
  const { values, converged } = solve("fit", {
    start: { temperature: classical },
    residuals: ([T]) => [formula({ T, F2, heat, alpha: alphasAt(T) })`T^2 (F2(alpha[0]) + F2(alpha[1])) - heat`],
    tuned: ({ unknowns: [T], step: [step] }) => ({ done: formula({ T, step })`abs(step) <= 1e-8 T` }),
    unless: not(isPossible),
    mostRounds: 100,
  });
  const [temperature] = values;
  const potentials = alphasAt(temperature).map((alpha) => mul(alpha, temperature));
  return { exists: and(isPossible, converged), temperature, potentials, velocity: vectors.velocity, up: vectors.up };
}

/** -tr[W ln W + (1 - W) ln(1 - W)], with x ln|x| for a negative x. */
function entropyOf(eigenvalues: readonly Expr[]): Expr {
  return formula({ w: eigenvalues })`
    h(x)    = abs(x) > 1e-300 ? x log(abs(x)) : 0
    entropy = -sum(h(w[0]), h(1 - w[0]), h(w[1]), h(1 - w[1]))`;
}

/** -tr[W ln F + (1 - W) ln(1 - F)] for a Fermi-Dirac state F. Less the entropy of W, it is Eq. 71. */
function crossEntropy([w0, ...w]: readonly Expr[], state: FermiDirac, v: readonly Expr[]): Expr {
  return formula(state, { w0, w, sign: [1, -1], x: exponentsOf(state, v) })`
    occupation[s] = w0 + sign[s] dot(w, up)
    sum(occupation[s] x[s] + max(-x[s], 0) + log(1 + exp(-abs(x[s]))))`;
}

export const eigenvaluesOf = ([w0, ...w]: readonly Expr[]): Expr[] =>
  vector({ w0, size: lengthOf(w), sign: [-1, 1] })`w0 + sign[i] size`;

/** The highest Fourier mode of the density along vx or vy, and the particles that lie near the faces of the box. */
function resolution(nodes: Nodes, mass: Expr): Statement[] {
  const row = new Row("node", nodes.all, true);
  const [w0] = nodes.matrix("f", row);
  const amount = (name: string, of: (q: number) => number): Expr =>
    formula({ nodes, row, w0, weight: row.constant(name, (q) => exact(of(q))) })`abs(2 nodes.area row.sum(weight w0))`;
  const finest = [0, 1].map((axis) => amount(`sign${"XY"[axis]}`, (q) => (-1) ** nodes.placeOf(q, axis)));
  const isOuter = (q: number, axis: number): boolean =>
    Math.abs((2 * nodes.placeOf(q, axis)) / nodes.modes - 1) >= 1 - RIM;
  const outer = amount("rim", (q) => Number(isOuter(q, 0) || isOuter(q, 1)));
  return [...gauge("fineDetail", max(...finest), mass), ...gauge("rim", outer, mass)];
}

export function observe(nodes: Nodes): Observed {
  const integrals = (of: (w: Expr[], v: Expr[]) => Expr[]): Expr[] => {
    const row = new Row("node", nodes.all, true);
    return of(nodes.matrix("f", row), nodes.velocity(row)).map((value) => mul(nodes.area, row.sum(value)));
  };
  // The tails ripple about 0. Clipped, they would add more to a relative entropy than a gas near equilibrium has.
  const [mass, energy, entropy, unclipped, ...vectors] = integrals((w, v) => [
    mul(2, w[0]),
    formula({ v, w })`dot(v, v) w[0]`,
    entropyOf(eigenvaluesOf(w).map((value) => min(1, max(0, value)))),
    entropyOf(eigenvaluesOf(w)),
    ...vector({ v, w })`2 v[i] w[0]`,
    ...w.slice(1),
  ]);
  const moments = { mass, energy, momentum: vectors.slice(0, 2), spin: vectors.slice(2) };
  const mean = (name: string): Expr => parameter(`mean.${name}`);
  const means = {
    mass: mean("mass"),
    energy: mean("energy"),
    momentum: ["momentumX", "momentumY"].map(mean),
    spin: [..."XYZ"].map((axis) => mean(`totalSpin${axis}`)),
  };
  const local = fit(moments);
  const global = fit(means);
  const [localCross, globalCross, distance] = integrals((w, v) => [
    crossEntropy(w, local, v),
    crossEntropy(w, global, v),
    formula({ w, fitted: fermiDirac(local, v) })`sum(abs(w[k] - fitted[k]))`,
  ]);
  const row = new Row("node", nodes.all, true);
  const [lowest, highest] = eigenvaluesOf(nodes.matrix("f", row));
  const ifFitted = (value: Expr): Expr => select(local.exists, value, 0);
  const relativeEntropy = named("relativeEntropy", ifFitted(sub(localCross, unclipped)));
  const values = {
    density: mass,
    mass,
    energy,
    entropy,
    totalEntropy: entropy,
    pressure: pressureOf(moments),
    distance: ifFitted(distance),
    temperature: ifFitted(local.temperature),
    muUp: ifFitted(local.potentials[0]),
    muDown: ifFitted(local.potentials[1]),
    relativeEntropy,
    localRelativeEntropy: relativeEntropy,
    globalRelativeEntropy: select(global.exists, sub(globalCross, unclipped), 0),
    lowestEigenvalue: neg(row.largest(neg(lowest))),
    highestEigenvalue: row.largest(highest),
    ...byAxis("spin", moments.spin),
    ...byAxis("totalSpin", moments.spin),
    ...byAxis("bloch", vector(moments)`2 spin[i] / mass`),
    ...byAxis("u", local.velocity),
    ...byAxis("momentum", moments.momentum),
  };
  return {
    checks: [
      demand(isFinite(add(mass, ...moments.spin)), "w", "is not finite; shorten time.dt"),
      demand(less(0, mass), "density", "is not positive"),
    ],
    values,
    gauges: resolution(nodes, mass),
  };
}
