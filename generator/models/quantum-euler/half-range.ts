/**
 * Kinetic flux vector splitting, from the moments of half a Gaussian. Term l of the Bose or Fermi series is a Gaussian of
 * variance t = T/l, so a moment that is a polynomial in t holds for the quantum gas once each power of t is replaced by
 * its sum over the series. The replacements are analytic in z, and so hold where the series diverges too.
 */
import { memoised } from "../../algebra/lists.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { fromPolynomial, named, ZERO } from "../../ir/build.js";
import type { Halves, Vector } from "../../engines/conservation/split-law.js";
import { ROOT_PI } from "../../ir/constants.js";
import { equations, formula } from "../../notation/graph.js";
import { polynomial, symbols } from "../../notation/polynomials.js";
import { incompletePolylogs } from "../../numerics/incomplete-polylog.js";
import type { Flow, Gas, Splitting } from "./gas.js";

/** The step allows for particles this many times as fast as sound: Eq. 30. */
const SOUND_SPEEDS = 3;

/** The peculiar velocity and the flow's along the normal, the variance, erf(u/√2t), and the Gaussian's value at c = -u. */
const SYMBOLS = symbols("c", "u", "t", "erf", "peak");

/** What flows through unit area, seen from the moving gas: the mass, its momentum along the normal, and its energy. */
export type Transfer = Readonly<Record<"mass" | "push" | "heat", Polynomial>>;

/** The mean of c^k over the particles for which `direction` (u + c) is positive. By parts, since c G = -t G'. */
function halfMoment(direction: number, k: number): Polynomial {
  if (k === 0) return polynomial(SYMBOLS, { direction })`(1 + direction erf) / 2`;
  const lower = k > 1 ? halfMoment(direction, k - 2) : 0;
  return polynomial(SYMBOLS, { direction, k, lower })`t (direction (-u)^(k - 1) peak + (k - 1) lower)`;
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
      const powers = polynomial(SYMBOLS, { carried })`carried (u + c)`.coefficients("c");
      return summed(Polynomial.sum(powers.map((factor, k) => factor.times(halfMoment(direction, k)))));
    };
    // Each axis along the face has all of its Gaussian, and so adds t to the mean of the square.
    const energy = polynomial(SYMBOLS, { d: dimensions })`(c^2 + (d - 1) t) / 2`;
    return { mass: fluxOf(Polynomial.one), push: fluxOf(SYMBOLS.c), heat: fluxOf(energy) };
  },
);

export function halfRangeSplitting(gas: Gas): Splitting {
  const { dimensions, statistics } = gas.options;
  const condenses = statistics === "bose" && dimensions > 2;

  function halves({ density, velocity, pressure, closure }: Flow, normal: Vector): Halves {
    const [alpha, T, condensate = ZERO] = closure;
    const { u, s } = equations({ velocity, normal, T })`
      u            = dot(velocity, normal)
      thermalSpeed = sqrt(2) sqrt(T)
      s            = u / thermalSpeed`;
    const { erfs: Qerf, exps: Qexp } = incompletePolylogs(statistics, dimensions / 2, alpha, s);
    // A condensate is a Gaussian without width, whose erf is the sign of its speed.
    const { erf0, erf1, peak1, peak2 } = equations({ u, T, d: dimensions, condensate, Qerf, Qexp, ROOT_PI })`
      erf0  = T^(d/2) Qerf[0] + (u < 0 ? -condensate : condensate)
      erf1  = T^(d/2 + 1) Qerf[1]
      peak1 = T^(d/2 + 1/2) / (sqrt(2) ROOT_PI) * Qexp[0]
      peak2 = T^(d/2 + 3/2) / (sqrt(2) ROOT_PI) * Qexp[1]`;
    const values = { u, whole0: density, whole1: pressure, erf0, erf1, peak1, peak2 };

    const [forward, backward] = [1, -1].map((direction) => {
      const transfer = halfRangeTransfer(dimensions, direction);
      const [mass, push, heat] = (["mass", "push", "heat"] as const).map((name) =>
        named(name, fromPolynomial(transfer[name], values)),
      );
      const { energy, vectors } = equations({ velocity, normal: gas.padded(normal), u, mass, push, heat })`
        momentum[i] = velocity[i] mass + push normal[i]
        energy      = dot(velocity, velocity) / 2 * mass + u push + heat`;
      return [mass, ...vectors.momentum, energy];
    });
    return [forward, backward];
  }

  return {
    beyond: 1,
    closureSize: condenses ? 3 : 2,
    closure: (state) => [state.alpha, state.temperature, ...(condenses ? [gas.thermal.condensate(state)] : [])],
    halves,
    fastest: (flow, normal) =>
      formula(flow, { normal, SOUND_SPEEDS, c: gas.soundSpeed(flow) })`abs(dot(velocity, normal)) + SOUND_SPEEDS c`,
  };
}
