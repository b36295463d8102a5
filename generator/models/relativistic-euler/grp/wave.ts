/** The states that a wave to the left can leave behind it. A wave to the right is the same in a mirror. */
import {
  add,
  div,
  less,
  max,
  mul,
  named,
  not,
  ONE,
  select,
  sqrt,
  square,
  sub,
  withPartials,
} from "../../../ir/build.js";
import { iterate } from "../../../ir/control.js";
import type { Expr } from "../../../ir/expression.js";
import { exp } from "../../../ir/elementary.js";
import { BACK, DENSITY, DOPPLER, type Frame, PRESSURE, velocityOf } from "./frame.js";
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
const [PANEL, MOST_PANELS] = [0.04, 1000];

const heatOf = ({ kappa }: Frame, [density, pressure]: Vector): Expr => div(mul(kappa, pressure), density);

/**
 * Taub's adiabat, [h²] = (X + X₀)[p] with X = h/ρ, is a quadratic in h - 1. The flux of mass has j² = -[p]/[X], in which
 * [p] is cancelled here, so that a vanishing shock can be differentiated too.
 */
export function shockTo(frame: Frame, ahead: Vector, pressure: Expr): { behind: Vector; speed: Expr } {
  const [density0, pressure0, doppler0, ...sideways] = ahead;
  const [{ kappa }, heat0, jump] = [frame, heatOf(frame, ahead), sub(pressure, pressure0)];
  const [k, X0] = [div(jump, mul(kappa, pressure)), div(add(1, heat0), density0)];
  const known = add(mul(heat0, add(2, heat0)), mul(X0, jump));
  const heat = named(
    "heat",
    div(mul(2, known), add(sub(2, k), sqrt(add(square(sub(2, k)), mul(4, sub(1, k), known))))),
  );
  const density = div(mul(kappa, pressure), heat);
  const heatByPressure = div(add(div(add(1, heat), density), X0), add(2, heat, heat0));
  const massFlux = named(
    "massFlux",
    sqrt(div(pressure, sub(X0, div(mul(add(1, heat, heat0), heatByPressure), kappa)))),
  );
  // On each side, j over the density that moves along the axis is the sinh of the rapidity with which the gas crosses.
  const [entering, leaving] = [ahead, [density, pressure, ONE, ...sideways]].map((point) => {
    const sinh = div(massFlux, mul(point[DENSITY], frame.sidewaysLorentz(point)));
    return add(sinh, sqrt(add(1, square(sinh))));
  });
  const front = div(doppler0, entering);
  return { behind: [density, pressure, mul(front, leaving), ...sideways], speed: velocityOf(front) };
}

/** Along the adiabat ln z gains -∫ admittance dp. With dp = ρ dh, that is smooth in √(h - 1) even down to a vacuum. */
export function fanTo(frame: Frame, ahead: Vector, rise: Expr): Vector {
  const [density, pressure, doppler, ...sideways] = ahead;
  const [ratio, cooling] = [exp(rise), exp(div(rise, mul(2, frame.kappa)))];
  const integrand = (root: Expr): Expr => {
    const [dh] = derivativeAlong(([at]) => [square(at)], [root], [ONE]);
    return mul(dh, frame.admittance([ONE, div(square(root), frame.kappa), ONE, ...sideways]));
  };
  const first = sqrt(heatOf(frame, ahead));
  const last = named("lastRoot", mul(first, cooling));
  const [, integral] = iterate("panel", MOST_PANELS, { root: first, gain: 0 }, ([from, gain]) => {
    const to = max(sub(from, mul(PANEL, add(1, from))), last);
    const [middle, width] = [mul(0.5, add(from, to)), sub(from, to)];
    const [mean] = gaussMean((x) => [integrand(add(middle, mul(x, width)))]);
    return { next: [to, add(gain, mul(width, mean))], done: not(less(last, to)) };
  }).values;
  const gain = withPartials(integral, [{ of: last, slope: mul(-1, integrand(last)) }]);
  return [div(mul(density, ratio), square(cooling)), mul(pressure, ratio), mul(doppler, exp(gain)), ...sideways];
}

export function waveTo(frame: Frame, ahead: Vector, rise: Expr): Wave {
  const isShock = named("isShock", less(0, rise));
  const shock = shockTo(frame, ahead, mul(ahead[PRESSURE], exp(rise)));
  const fan = fanTo(frame, ahead, rise);
  const behind = [...either(isShock, shock.behind.slice(0, DOPPLER + 1), fan), ...ahead.slice(DOPPLER + 1)];
  const [head, tail] = [ahead, behind].map((point) => select(isShock, shock.speed, frame.speeds(point)[BACK]));
  return { ahead, behind, rise, isShock, head: named("head", head), tail: named("tail", tail) };
}
