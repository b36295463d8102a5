/**
 * Kinetic flux vector splitting, from the moments of half a Gaussian. Term l of the Bose or Fermi series is a Gaussian of
 * variance t = T/l, so a moment that is a polynomial in t holds for the quantum gas once each power of t is replaced by
 * its sum over the series. The replacements are analytic in z, and so hold where the series diverges too.
 */
import { memoised, range } from "../../algebra/lists.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { abs, add, div, dot, fromPolynomial, less, mul, named, neg, select, sqrt, ZERO } from "../../ir/build.js";
import type { Expr } from "../../ir/expression.js";
import type { Halves, Vector } from "../../numerics/conservation-law.js";
import { halfPower, ROOT_PI } from "../../ir/constants.js";
import { incompletePolylogs } from "../../numerics/incomplete-polylog.js";
import type { Flow, Gas, Splitting } from "./gas.js";

/** The step allows for particles this many times as fast as sound: Eq. 30. */
const SOUND_SPEEDS = 3;

/** The peculiar velocity and the flow's along the normal, the variance, erf(u/√2t), and the Gaussian's value at c = -u. */
const [c, u, t, erf, peak] = ["c", "u", "t", "erf", "peak"].map((name) => Polynomial.symbol(name));

/** What flows through unit area, seen from the moving gas: the mass, its momentum along the normal, and its energy. */
export type Transfer = Readonly<Record<"mass" | "push" | "heat", Polynomial>>;

/** The mean of c^k over the particles for which `direction` (u + c) is positive. By parts, since c G = -t G'. */
function halfMoment(direction: number, k: number): Polynomial {
  if (k === 0) return erf.times(direction).plus(1).div(2);
  const atEdge = u
    .times(-1)
    .pow(k - 1)
    .times(peak.times(direction));
  return t.times(k > 1 ? atEdge.plus(halfMoment(direction, k - 2).times(k - 1)) : atEdge);
}

/**
 * Sums a moment over the series. Its symbols become, with Q at the order d/2 + k,
 *
 *   whole_k = T^(d/2+k) Q,    erf_k = T^(d/2+k) Qerf,    peak_k = T^(d/2+k) Qexp/√(2πT), at an order 1/2 lower.
 */
function summed(moment: Polynomial): Polynomial {
  const [rest, withErf = Polynomial.zero] = moment.coefficients("erf");
  const [whole, withPeak = Polynomial.zero] = rest.coefficients("peak");
  return Polynomial.sum(
    Object.entries({ whole, erf: withErf, peak: withPeak }).flatMap(([kind, part]) =>
      part.coefficients("t").map((factor, k) => factor.times(Polynomial.symbol(`${kind}${k}`))),
    ),
  );
}

/** @param direction 1 for the particles that move along the normal, and -1 for the others. */
export const halfRangeTransfer: (dimensions: number, direction: number) => Transfer = memoised(
  (dimensions: number, direction: number) => {
    const fluxOf = (carried: Polynomial): Polynomial => {
      const powers = carried.times(u.plus(c)).coefficients("c");
      return summed(Polynomial.sum(powers.map((factor, k) => factor.times(halfMoment(direction, k)))));
    };
    // Each axis along the face has all of its Gaussian, and so adds t to the mean of the square.
    const squared = c.pow(2).plus(t.times(dimensions - 1));
    return { mass: fluxOf(Polynomial.one), push: fluxOf(c), heat: fluxOf(squared.div(2)) };
  },
);

export function halfRangeSplitting(gas: Gas): Splitting {
  const { dimensions, statistics } = gas.options;
  const condenses = statistics === "bose" && dimensions > 2;

  function halves({ density, velocity, pressure, closure }: Flow, normal: Vector): Halves {
    const [alpha, temperature, condensate = ZERO] = closure;
    const [speed, root] = [named("speed", dot(velocity, normal)), named("rootT", sqrt(temperature))];
    const thermalSpeed = named("thermalSpeed", mul(sqrt(2), root));
    const { erfs, exps } = incompletePolylogs(statistics, dimensions / 2, alpha, div(speed, thermalSpeed));
    const power = (k: number): Expr => halfPower(temperature, dimensions / 2 + k, root);
    const [peak1, peak2] = range(2).map((k) => mul(div(1, mul(sqrt(2), ROOT_PI)), power(k + 0.5), exps[k]));
    // A condensate is a Gaussian without width, whose erf is the sign of its speed.
    const erf0 = add(mul(power(0), erfs[0]), select(less(speed, 0), neg(condensate), condensate));
    const values = { u: speed, whole0: density, whole1: pressure, erf0, erf1: mul(power(1), erfs[1]), peak1, peak2 };

    const [forward, backward] = [1, -1].map((direction) => {
      const transfer = halfRangeTransfer(dimensions, direction);
      const [mass, push, heat] = (["mass", "push", "heat"] as const).map((name) =>
        named(name, fromPolynomial(transfer[name], values)),
      );
      const momentum = velocity.map((part, i) => add(mul(part, mass), mul(push, normal[i] ?? ZERO)));
      return [mass, ...momentum, add(mul(0.5, dot(velocity, velocity), mass), mul(speed, push), heat)];
    });
    return [forward, backward];
  }

  return {
    beyond: 1,
    closureSize: condenses ? 3 : 2,
    closure: (state) => [state.alpha, state.temperature, ...(condenses ? [gas.thermal.condensate(state)] : [])],
    halves,
    fastest: (flow, normal) => add(abs(dot(flow.velocity, normal)), mul(SOUND_SPEEDS, gas.soundSpeed(flow))),
  };
}
