/**
 * What makes a flight along x second order in time. The Euler equations say how an equilibrium changes, and
 * (∂t + ξ ∂x) of it is then Qφ or Mψ of Eqs. 6.14 and 6.15. All of it comes from differentiating the graph.
 */
import { range } from "../../algebra/lists.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { binomial, Rational } from "../../algebra/rational.js";
import {
  abs,
  add,
  div,
  dot,
  fromPolynomial,
  horner,
  less,
  max,
  mul,
  named,
  neg,
  type Operand,
  pow,
  select,
  square,
  sub,
  sum,
} from "../../ir/build.js";
import { linearise } from "../../ir/differentiate.js";
import type { Expr } from "../../ir/expression.js";
import { log } from "../../ir/elementary.js";
import { solveLinear } from "../../numerics/newton.js";
import { listOf, lorentzOf, type State, stateOf, TIME } from "../../numerics/relativistic/gas.js";
import { fluxesOf, type Rank, RANKS, reducedDensity, restDensity, velocityOf } from "./fluid.js";

/** The derivatives of n, p and u. */
export interface Gradients {
  readonly inTime: readonly Expr[];
  readonly inSpace: readonly Expr[];
}

function jacobianOf(fluid: State, values: (varied: State) => Expr[]): readonly (readonly Expr[])[] {
  return linearise((primitives) => values(stateOf(primitives)), listOf(fluid)).jacobian;
}

/** Eq. A.2. */
export function gradientsOf(fluid: State, inSpace: readonly Expr[]): Gradients {
  const [densities, fluxes] = [TIME, 0].map((direction) => jacobianOf(fluid, (varied) => fluxesOf(varied, direction)));
  const outflows = fluxes.map((row) => neg(dot(row, inSpace)));
  return { inSpace, inTime: solveLinear(densities, outflows) };
}

/** (∂t + ξ ∂x) of a function of the state. */
function alongFlight(fluid: State, { inTime, inSpace }: Gradients, xi: Operand, of: (varied: State) => Expr): Expr {
  const [slopes] = jacobianOf(fluid, (varied) => [of(varied)]);
  const changes = inTime.map((rate, k) => add(rate, mul(xi, inSpace[k])));
  return dot(slopes, changes);
}

/** Qφ or Mψ. */
export const departure = (fluid: State, gradients: Gradients, rank: Rank, xi: Operand): Expr =>
  alongFlight(fluid, gradients, xi, (varied) => reducedDensity(varied, rank, xi));

/** Q or M. */
export const factorOf = (fluid: State, gradients: Gradients, rank: Rank, xi: Operand): Expr =>
  div(departure(fluid, gradients, rank, xi), reducedDensity(fluid, rank, xi));

/**
 * A bound on -Q and -M over all directions. With the cosine μ in the gas's frame, (1 + vμ) Q is a parabola in μ. Each
 * half of it lies within its Bézier points, so Q lies within their ratios to those of 1 + vμ.
 */
export function deepestDip(fluid: State, gradients: Gradients): Expr {
  const [v] = velocityOf(fluid);
  return max(
    ...RANKS.flatMap((rank) => {
      const [back, forth] = [-1, 1].map((xi) => neg(factorOf(fluid, gradients, rank, xi)));
      // At μ = 0, which is ξ = v, the Doppler factor is stationary in u.
      const amplitude = (varied: State): Expr => restDensity(varied, rank);
      const across = neg(div(alongFlight(fluid, gradients, v, amplitude), amplitude(fluid)));
      const rise = mul(0.25, sub(mul(add(1, v), forth), mul(sub(1, v), back)));
      const inner = [-1, 1].map((side) => div(add(across, mul(side, rise)), add(1, mul(0.5 * side, v))));
      return [back, forth, ...inner];
    }),
  );
}

/** Below this speed the series is used. The first term that it drops is below 1e-17 of its slope. */
const SLOW = 0.5;
const SERIES_TERMS = 30;

/** The mean of μ⁴/(1 + vμ) over [-1, 1]. Its closed form is 0/0 at rest. */
function quarticMean(v: Expr): Expr {
  const artanh = mul(0.5, log(div(add(1, v), sub(1, v))));
  const series = range(SERIES_TERMS).map((k) => Rational.of(1, 2 * k + 5));
  return select(less(abs(v), SLOW), horner(series, square(v)), div(sub(sub(artanh, v), div(pow(v, 3), 3)), pow(v, 5)));
}

/** The mean of μ^j (1 + vμ)^exponent, for an exponent from -1 up, and then j up to 4. */
function restMean(v: Expr, j: number, exponent: number): Expr {
  if (exponent < 0) return j === 4 ? quarticMean(v) : sub(restMean(v, j, 0), mul(v, restMean(v, j + 1, -1)));
  const mu = Polynomial.symbol("mu");
  const integrand = mu.pow(j).times(mu.times(Polynomial.symbol("v")).plus(1).pow(exponent));
  return fromPolynomial(integrand.integral("mu", -1, 1).div(2), { v });
}

/** ∫ ξ² φ dξ or ∫ ξ³ ψ dξ. In the gas's frame ξ = v + μ/(γ² (1 + vμ)), and the measure is (γ (1 + vμ))^rank dμ/2. */
function fluxOfFlux(fluid: State, rank: Rank): Expr {
  const [[v], lorentz, power] = [velocityOf(fluid), lorentzOf(fluid), rank + 1];
  const terms = range(power + 1).map((j) =>
    mul(binomial(power, j), pow(v, power - j), pow(lorentz, rank - 2 * j), restMean(v, j, rank - j)),
  );
  return mul(restDensity(fluid, rank), sum(terms));
}

/** g and h of Eq. 6.10, as Eq. 6.8 defines them: the fluxes of particles and of momentum that Q and M carry. */
export function antidiffusion(fluid: State, { inTime, inSpace }: Gradients): Expr[] {
  const [particles, , momentum] = jacobianOf(fluid, (varied) => fluxesOf(varied, 0));
  const higher = jacobianOf(fluid, (varied) => RANKS.map((rank) => fluxOfFlux(varied, rank)));
  return [particles, momentum].map((row, k) => named("gh"[k], add(dot(row, inTime), dot(higher[k], inSpace))));
}
