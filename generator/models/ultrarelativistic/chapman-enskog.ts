/**
 * What makes a flight along x second order in time. The Euler equations say how an equilibrium changes, and
 * (∂t + ξ ∂x) of it is then Qφ or Mψ of Eqs. 6.14 and 6.15. All of it comes from differentiating the graph.
 */
import { range } from "../../algebra/lists.js";
import { binomial, Rational } from "../../algebra/rational.js";
import { div, fromPolynomial, horner, max, mul, type Operand, sub, sum } from "../../ir/build.js";
import { linearise } from "../../ir/differentiate.js";
import type { Expr } from "../../ir/expression.js";
import { equations, formula, vector } from "../../notation/graph.js";
import { polynomial, symbols } from "../../notation/polynomials.js";
import { solveInOrder } from "../../numerics/linear.js";
import { listOf, lorentzOf, type State, stateOf, TIME, velocityOf } from "../../numerics/relativistic/gas.js";
import { fluxesOf, type Rank, RANKS, reducedDensity, restDensity } from "./fluid.js";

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
  const outflows = vector({ fluxes, inSpace })`-dot(fluxes[i], inSpace)`;
  return { inSpace, inTime: solveInOrder(densities, outflows) };
}

/** (∂t + ξ ∂x) of a function of the state. */
function alongFlight(fluid: State, { inTime, inSpace }: Gradients, xi: Operand, of: (varied: State) => Expr): Expr {
  const [slopes] = jacobianOf(fluid, (varied) => [of(varied)]);
  return formula({ slopes, inTime, inSpace, xi })`sum(slopes[k] (inTime[k] + xi inSpace[k]))`;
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
      const Q = (xi: number): Expr => factorOf(fluid, gradients, rank, xi);
      const amplitude = (varied: State): Expr => restDensity(varied, rank);
      const change = alongFlight(fluid, gradients, v, amplitude);
      const { back, forth, behind, ahead } = equations({ v, change, amplitude: amplitude(fluid) })`
        back   = -${Q(-1)}
        forth  = -${Q(1)}
        across = -change / amplitude   # at μ = 0, which is ξ = v, the Doppler factor is stationary in u
        rise   = 0.25 ((1 + v) forth - (1 - v) back)
        behind = (across - rise) / (1 - 0.5 v)
        ahead  = (across + rise) / (1 + 0.5 v)`;
      return [back, forth, behind, ahead];
    }),
  );
}

/** Below this speed the series is used. The first term that it drops is below 1e-17 of its slope. */
const SLOW = 0.5;
const SERIES_TERMS = 30;

/** The mean of μ⁴/(1 + vμ) over [-1, 1]. Its closed form is 0/0 at rest. */
function quarticMean(v: Expr): Expr {
  const series = range(SERIES_TERMS).map((k) => Rational.of(1, 2 * k + 5));
  return formula({ v, SLOW, series, horner })`
    artanh = 0.5 log((1 + v) / (1 - v))
    abs(v) < SLOW ? horner(series, v^2) : (artanh - v - v^3 / 3) / v^5`;
}

/** The mean of μ^j (1 + vμ)^exponent, for an exponent from -1 up, and then j up to 4. */
function restMean(v: Expr, j: number, exponent: number): Expr {
  if (exponent < 0) return j === 4 ? quarticMean(v) : sub(restMean(v, j, 0), mul(v, restMean(v, j + 1, -1)));
  const integrand = polynomial({ j, exponent }, symbols("mu", "v"))`mu^j (1 + v mu)^exponent`;
  return fromPolynomial(integrand.integral("mu", -1, 1).div(2), { v });
}

/** ∫ ξ² φ dξ or ∫ ξ³ ψ dξ. In the gas's frame ξ = v + μ/(γ² (1 + vμ)), and the measure is (γ (1 + vμ))^rank dμ/2. */
function fluxOfFlux(fluid: State, rank: Rank): Expr {
  const [v] = velocityOf(fluid);
  const power = rank + 1;
  const terms = range(power + 1).map(
    (j) => formula({ v, gamma: lorentzOf(fluid), rank, power, j, binomial })`
      binomial(power, j) v^(power - j) gamma^(rank - 2 j) ${restMean(v, j, rank - j)}`,
  );
  return mul(restDensity(fluid, rank), sum(terms));
}

/** g and h of Eq. 6.10, as Eq. 6.8 defines them: the fluxes of particles and of momentum that Q and M carry. */
export function antidiffusion(fluid: State, { inTime, inSpace }: Gradients): Expr[] {
  const [particles, , momentum] = jacobianOf(fluid, (varied) => fluxesOf(varied, 0));
  const higher = jacobianOf(fluid, (varied) => RANKS.map((rank) => fluxOfFlux(varied, rank)));
  const { g, h } = equations({ particles, momentum, higher, inTime, inSpace })`
    g = dot(particles, inTime) + dot(higher[0], inSpace)
    h = dot(momentum, inTime) + dot(higher[1], inSpace)`;
  return [g, h];
}
