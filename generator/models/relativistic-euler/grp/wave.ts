/** The states that a wave to the left can leave behind it. A wave to the right is the same in a mirror. */
import { div, less, mul, named, neg, ONE, select, square, withPartials } from "../../../ir/build.js";
import { iterate } from "../../../ir/control.js";
import type { Expr } from "../../../ir/expression.js";
import { exp } from "../../../ir/elementary.js";
import { equations, formula } from "../../../notation/graph.js";
import { BACK, DOPPLER, type Frame, PRESSURE, velocityOf } from "./frame.js";
import { gaussMean } from "./gauss.js";
import { derivativeAlong, either, type Vector } from "./vectors.js";

export interface Wave {
  readonly ahead: Vector;
  readonly behind: Vector;
  /** The logarithm of the ratio of their pressures. */
  readonly rise: Expr;
  readonly isShock: Expr;
  /** The speeds of its two edges. */
  readonly head: Expr;
  readonly tail: Expr;
}

/** A panel of the integral across a fan spans this share of 1 + √(h - 1), which leaves an error of about 1e-11. */
const PANEL = 0.04;
const MOST_PANELS = 1000;

/**
 * Taub's adiabat, [h²] = (X + X₀)[p] with X = h/ρ, is a quadratic in h - 1. The flux of mass has j² = -[p]/[X], in which
 * [p] is cancelled here, so that a vanishing shock can be differentiated too.
 */
export function shockTo(frame: Frame, ahead: Vector, p: Expr): { behind: Vector; speed: Expr } {
  const [rho0, p0, z0, ...sideways] = ahead;
  const sidewaysW = (density: Expr, pressure: Expr): Expr =>
    frame.sidewaysLorentz([density, pressure, ONE, ...sideways]);
  const { rho, z, front } = equations(frame, { rho0, p0, z0, p, sidewaysW })`
    heat0    = kappa p0 / rho0
    X0       = (1 + heat0) / rho0
    k        = (p - p0) / (kappa p)
    known    = heat0 (2 + heat0) + X0 (p - p0)
    heat     = 2 known / (2 - k + sqrt((2 - k)^2 + 4 (1 - k) known))
    rho      = kappa p / heat
    slope    = ((1 + heat) / rho + X0) / (2 + heat + heat0)   # [h]/[p]
    massFlux = sqrt(p / (X0 - (1 + heat + heat0) slope / kappa))
    # On each side, j over the density that moves along the axis is the sinh of the rapidity with which the gas crosses.
    dopplerOf(sinh) = sinh + sqrt(1 + sinh^2)
    front    = z0 / dopplerOf(massFlux / (rho0 sidewaysW(rho0, p0)))
    z        = front dopplerOf(massFlux / (rho sidewaysW(rho, p)))`;
  return { behind: [rho, p, z, ...sideways], speed: velocityOf(front) };
}

/** Along the adiabat ln z gains -∫ admittance dp. With dp = ρ dh, that is smooth in √(h - 1) even down to a vacuum. */
export function fanTo(frame: Frame, ahead: Vector, rise: Expr): Vector {
  const [rho0, p0, z0, ...sideways] = ahead;
  const { rho, p, firstRoot, lastRoot } = equations(frame, { rho0, p0, rise })`
    ratio     = exp(rise)
    cooling   = exp(rise / (2 kappa))
    rho       = rho0 ratio / cooling^2
    p         = p0 ratio
    firstRoot = sqrt(kappa p0 / rho0)
    lastRoot  = firstRoot cooling`;
  const integrand = (root: Expr): Expr => {
    const [dh] = derivativeAlong(([at]) => [square(at)], [root], [ONE]);
    return mul(dh, frame.admittance([ONE, div(square(root), frame.kappa), ONE, ...sideways]));
  };
  const [, integral] = iterate("panel", MOST_PANELS, { root: firstRoot, gain: 0 }, ([from, gain]) => {
    const { to, middle, width, done } = equations({ from, lastRoot, PANEL })`
      to     = max(from - PANEL (1 + from), lastRoot)
      middle = (from + to) / 2
      width  = from - to
      done   = not (to > lastRoot)`;
    const [mean] = gaussMean((x) => [integrand(formula({ middle, x, width })`middle + x width`)]);
    return { next: [to, formula({ gain, width, mean })`gain + width mean`], done };
  }).values;
  const gain = withPartials(integral, [{ of: lastRoot, slope: neg(integrand(lastRoot)) }]);
  return [rho, p, mul(z0, exp(gain)), ...sideways];
}

export function waveTo(frame: Frame, ahead: Vector, rise: Expr): Wave {
  const isShock = named("isShock", less(0, rise));
  const shock = shockTo(frame, ahead, mul(ahead[PRESSURE], exp(rise)));
  const fan = fanTo(frame, ahead, rise);
  const behind = [...either(isShock, shock.behind.slice(0, DOPPLER + 1), fan), ...ahead.slice(DOPPLER + 1)];
  const [head, tail] = [ahead, behind].map((point) => select(isShock, shock.speed, frame.speeds(point)[BACK]));
  return { ahead, behind, rise, isShock, head: named("head", head), tail: named("tail", tail) };
}
