/** The flux of the Anderson-Witting model through a face, averaged over a step (Chen, Kuang and Tang, Section 4.3). */
import { memoised, range } from "../../../algebra/lists.js";
import { div, max, min, mul, neg, ZERO } from "../../../ir/build.js";
import { routine } from "../../../ir/control.js";
import type { Expr } from "../../../ir/expression.js";
import { equations, formula, vector } from "../../../notation/graph.js";
import { polynomial } from "../../../notation/polynomials.js";
import { fluxOf, type State } from "../../../numerics/relativistic/gas.js";
import { syngeGas } from "../../../numerics/relativistic/synge.js";
import { SIGNS, type Sloped } from "./face.js";
import { Moments, type Slope } from "./moments.js";
import { edgeOf, MASS, overRapidity, type Slice, withinEdges } from "./rapidity.js";

/** The equilibrium g⁰ on a face, during one step. */
export interface Collisions {
  readonly axis: number;
  readonly state: State;
  /** The derivatives of D, m and E along each axis. */
  readonly gradients: readonly (readonly Expr[])[];
  readonly tau: Expr;
  readonly dt: Expr;
}

/** The mean of exp(-t/time) over a step. It is 0 for a time of 0. */
const meanSurvival = (time: Expr, dt: Expr): Expr => formula({ time, dt })`survival = time (-1 / dt) expm1(-dt / time)`;

function expansionOf(state: State, gradients: Collisions["gradients"]): { slopes: Slope[]; rate: Slope } {
  const moments = new Moments(state);
  const slopes = gradients.map((gradient) => moments.slopeOf(gradient));
  return { slopes, rate: moments.rateOf(slopes) };
}

/** The flux of g⁰ (1 + A t), which is all that is left when τ = 0. */
function equilibriumFlux({ axis, state, gradients, dt }: Collisions): Expr[] {
  const growth = new Moments(state).carried(axis, expansionOf(state, gradients).rate);
  return vector({ flux: fluxOf(syngeGas, state, axis), growth, dt })`flux[i] + dt / 2 * growth[i]`;
}

/** Eq. 4.21 with Remark 4.1: all particles collide at the rate 1/τ, and those that have not yet bring the free flux. */
export function simplifiedFlux(face: Collisions, free: readonly Expr[]): Expr[] {
  const settled = fluxOf(syngeGas, face.state, face.axis);
  return vector(face, { equilibrium: equilibriumFlux(face), free, settled, meanSurvival })`
    equilibrium[i] + meanSurvival(tau, dt) (free[i] - settled[i])`;
}

const TRANSIENT_INPUTS = [
  ...["theta", "drift", "sign", "faceDrift", "tau", "step", "lasting"],
  ...["slope", "rate"].flatMap((name) => range(3).map((q) => `${name}${q}`)),
];

/**
 * The flux of exp(-νt) g (1 - (A + av)/ν' - avt) + lasting g (A + av)/ν', over the momenta of one sign, in a gas of unit
 * density. ν = U·p/(p⁰τ) has the U of the face, and ν' that of the gas itself. On a line both depend on the rapidity alone.
 */
function transientFlux([theta, drift, sign, faceDrift, tau, dt, lasting, ...coefficients]: readonly Expr[]): Expr[] {
  const given = { theta, drift, sign, faceDrift, tau, dt, lasting };
  const expansion = { a: coefficients.slice(0, 3), A: coefficients.slice(3) };
  const integrands = (slice: Slice): Expr[] => {
    // J(k + 1) - J(k), without cancellation.
    const dJ = (k: number): Expr => slice.integral(polynomial({ m: MASS, k })`m^k (m - 1)`);
    const { D, mx, E } = equations(given, expansion, slice, { dJ, meanSurvival, syngeGas })`
      lorentz  = sqrt(1 + drift^2)
      energy   = lorentz cosh + drift (sign sinh)   # p⁰ over the transverse mass
      momentum = drift cosh + lorentz (sign sinh)   # and p¹
      flight   = tau energy / (sqrt(1 + faceDrift^2) energy - faceDrift momentum)   # 1/ν
      survival = meanSurvival(flight, dt)
      meanAge  = flight (survival - exp(-dt / flight))
      lag      = (lasting - survival) tau energy / cosh
      shift    = (lag - meanAge) momentum / energy
      c[q]     = shift a[q] + lag A[q]
      # f/g = constant + linear (m - 1)
      constant = sum(survival, c[0], c[1] (sign sinh), c[2] (excess - syngeGas(theta) theta))
      linear   = c[1] (sign sinh) + c[2] cosh
      D        = momentum (constant J(2) + linear dJ(2))
      weighted = momentum (constant J(3) + linear dJ(3))
      mx       = weighted momentum
      E        = weighted energy`;
    return [D, mx, E];
  };
  const first = withinEdges(theta, neg(mul(sign, drift)));
  const slow = overRapidity(theta, min(first, 0), ZERO, integrands);
  const fast = overRapidity(theta, max(first, 0), edgeOf(theta), integrands);
  return vector({ slow, fast })`slow[i] + fast[i]`;
}

const transient = memoised(() =>
  routine("transient", "What one gas adds to the flux of Eq. 4.13, from one side.", TRANSIENT_INPUTS, transientFlux),
);

/**
 * Eq. 4.13, on a line. The Chapman-Enskog distribution of each side dies away, and that of g⁰ takes its place. Both go through
 * the same quadrature, whose error therefore cancels in smooth flow.
 */
export function fullFlux(face: Collisions, sides: readonly Sloped[]): Expr[] {
  const from = ({ state, gradient }: Sloped, sign: number, lasting: number): Expr[] => {
    const { density, pressure, u } = state;
    const { slopes, rate } = expansionOf(state, [gradient]);
    const gas = [div(pressure, density), u[0], sign, face.state.u[0], face.tau, face.dt, lasting];
    return transient()(...gas, ...slopes[0], ...rate).map((part) => mul(density, part));
  };
  const centre = { state: face.state, gradient: face.gradients[0] };
  const [left, right] = SIGNS.map((sign, n) => ({ own: from(sides[n], sign, 0), replaced: from(centre, sign, 1) }));
  return vector({ equilibrium: equilibriumFlux(face), left, right })`
    equilibrium[i] + ((left.own[i] - left.replaced[i]) + (right.own[i] - right.replaced[i]))`;
}
