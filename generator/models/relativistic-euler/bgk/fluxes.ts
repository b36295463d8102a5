/** The flux of the Anderson-Witting model through a face, averaged over a step (Chen, Kuang and Tang, Section 4.3). */
import { memoised, range } from "../../../algebra/lists.js";
import { add, div, max, min, mul, named, neg, sqrt, square, sub, sum, ZERO } from "../../../ir/build.js";
import { routine } from "../../../ir/control.js";
import type { Expr } from "../../../ir/expression.js";
import { exp, expm1 } from "../../../ir/elementary.js";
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
const meanSurvival = (time: Expr, dt: Expr): Expr =>
  named("survival", mul(time, div(-1, dt), expm1(div(neg(dt), time))));

function expansionOf(state: State, gradients: Collisions["gradients"]): { slopes: Slope[]; rate: Slope } {
  const moments = new Moments(state);
  const slopes = gradients.map((gradient) => moments.slopeOf(gradient));
  return { slopes, rate: moments.rateOf(slopes) };
}

/** The flux of g⁰ (1 + A t), which is all that is left when τ = 0. */
function equilibriumFlux({ axis, state, gradients, dt }: Collisions): Expr[] {
  const growth = new Moments(state).carried(axis, expansionOf(state, gradients).rate);
  return fluxOf(syngeGas, state, axis).map((flux, q) => add(flux, mul(0.5, dt, growth[q])));
}

/** Eq. 4.21 with Remark 4.1: all particles collide at the rate 1/τ, and those that have not yet bring the free flux. */
export function simplifiedFlux(face: Collisions, free: readonly Expr[]): Expr[] {
  const [survival, settled] = [meanSurvival(face.tau, face.dt), fluxOf(syngeGas, face.state, face.axis)];
  return equilibriumFlux(face).map((flux, q) => add(flux, mul(survival, sub(free[q], settled[q]))));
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
  const [lorentz, faceLorentz] = [drift, faceDrift].map((u) => sqrt(add(1, square(u))));
  const heat = mul(syngeGas(theta), theta);
  const integrands = (slice: Slice): Expr[] => {
    const [cosh, sinh] = [slice.cosh, mul(sign, slice.sinh)];
    // p⁰ and p¹, over the transverse mass.
    const energy = named("energy", add(mul(lorentz, cosh), mul(drift, sinh)));
    const momentum = named("momentum", add(mul(drift, cosh), mul(lorentz, sinh)));
    const flight = named("flight", div(mul(tau, energy), sub(mul(faceLorentz, energy), mul(faceDrift, momentum))));
    const survival = meanSurvival(flight, dt);
    const meanAge = named("meanAge", mul(flight, sub(survival, exp(div(neg(dt), flight)))));
    const lag = named("lag", div(mul(sub(lasting, survival), tau, energy), cosh));
    const shift = named("shift", div(mul(sub(lag, meanAge), momentum), energy));
    const [ofOne, ofMomentum, ofEnergy] = range(3).map((q) =>
      add(mul(shift, coefficients[q]), mul(lag, coefficients[3 + q])),
    );
    // f/g is linear in m - 1.
    const constant = sum([survival, ofOne, mul(ofMomentum, sinh), mul(ofEnergy, sub(slice.excess, heat))]);
    const linear = add(mul(ofMomentum, sinh), mul(ofEnergy, cosh));
    const [particles, weighted] = [MASS.pow(2), MASS.pow(3)].map((power) =>
      mul(momentum, add(mul(constant, slice.integral(power)), mul(linear, slice.integral(power.times(MASS.minus(1)))))),
    );
    return [particles, mul(weighted, momentum), mul(weighted, energy)];
  };
  const first = withinEdges(theta, neg(mul(sign, drift)));
  const [slow, fast] = [
    overRapidity(theta, min(first, 0), ZERO, integrands),
    overRapidity(theta, max(first, 0), edgeOf(theta), integrands),
  ];
  return slow.map((part, q) => add(part, fast[q]));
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
    const [{ density, pressure, u }, { slopes, rate }] = [state, expansionOf(state, [gradient])];
    const gas = [div(pressure, density), u[0], sign, face.state.u[0], face.tau, face.dt, lasting];
    return transient()(...gas, ...slopes[0], ...rate).map((part) => mul(density, part));
  };
  const centre = { state: face.state, gradient: face.gradients[0] };
  const [left, right] = SIGNS.map((sign, n) => {
    const replaced = from(centre, sign, 1);
    return from(sides[n], sign, 0).map((part, q) => sub(part, replaced[q]));
  });
  return equilibriumFlux(face).map((flux, q) => add(flux, add(left[q], right[q])));
}
