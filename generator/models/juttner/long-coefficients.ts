import { range } from "../../algebra/lists.js";
import { type Long, precisionOf, Working } from "../../algebra/long.js";
import { SIGNS } from "../../exact/ideal-gas.js";
import { mul, pow } from "../../ir/build.js";
import type { Constant } from "../../ir/expression.js";
import { fold } from "../../ir/fold.js";
import { inLongs, long } from "../../notation/longs.js";
import { integrateMoments } from "../../quadrature/integrate.js";
import { Expansion } from "./expansion.js";
import { deriveMomenta } from "./momenta.js";
import { motionAt } from "../../numerics/motion.js";
import type { JuttnerOptions } from "./options.js";

export interface LongState {
  /** μ/T, with the rest mass. */
  readonly alpha: Long;
  readonly temperature: Long;
  /** |u|. */
  readonly speed: Long;
}

const constant = (value: Long): Constant => ({ kind: "constant", value });

/**
 * The coefficients a_kl as [l][k], in long floats. They come from the same graph as the kernels', with the thermal
 * integrals and boost factors worked out to all digits in place of their approximations.
 */
export function longCoefficients(options: JuttnerOptions, { alpha, temperature, speed }: LongState): Long[][] {
  const { dimensions: d, mass, statistics, radialOrder } = options;
  const density = (x: Long): Long => inLongs(precisionOf(x)).formula({
    x,
    d,
    mass,
    alpha,
    T: temperature,
    s: SIGNS[statistics],
  })`
    (x (x + 2 mass))^((d - 2) / 2) / (exp((x + mass) / T - alpha) + s)`;
  const moments = integrateMoments(density, new Working(0), new Working(Infinity), radialOrder + 1, Working);

  const motion = motionAt([constant(speed)]);
  const gamma = fold(motion.gamma).value;
  // Pfaff's transformation of F_σl, whose series converges at every speed.
  const factor = (sigma: number, l: number): Constant =>
    constant(long({ d, gamma, sigma, l })`
      hyp2f1(l + sigma, sigma + 1 - d / 2, l + d / 2, (gamma - 1) / (gamma + 1)) / ((gamma + 1) / 2)^(l + sigma)`);

  const expansion = new Expansion(options, deriveMomenta(options));
  const scaled = expansion.coefficients(expansion.projections(moments.map(constant), motion, factor));
  return range(scaled.length).map((l) => scaled[l].map((a) => fold(mul(a, pow(motion.w[0], l))).value));
}
