import type { Input } from "../../../../runtime/description.js";
import { InputError } from "../../../../runtime/errors.js";
import { refuse } from "../../options.js";
import type { CommonOptions, Method } from "../method.js";

const COLLISION_TIME: readonly Input[] = [
  { name: "c1", meaning: "the collision time is c1 dt^alpha1 in smooth flow", default: 1 },
  { name: "alpha1", meaning: "the power of dt in that; below 2 it lowers the order", default: 2 },
  { name: "c2", meaning: "a face adds c2 dt^alpha2 |pL - pR|/(pL + pR) to the collision time", default: 1 },
  { name: "alpha2", meaning: "the power of dt in that", default: 1 },
].map((input) => ({ ...input, atLeast: 0, uniform: true }));

/** The particles of these schemes set out from a straight line through each cell. */
export function linearLimiter({ flux, limiter }: CommonOptions): Exclude<typeof limiter, "third-order"> {
  if (limiter !== "third-order") return limiter;
  throw new InputError(`third-order goes with hlle; ${flux} takes van-leer, minmod or none`, ["options", "limiter"]);
}

export const SIMPLIFIED_BGK: Method = {
  mostAxes: 2,
  eos: "synge",
  rounding: { fast: 2000 ** 4, cold: 1e14 },
  parameters: COLLISION_TIME,
  repairs: [
    {
      name: "flatSlope",
      meaning: "a cell's slope would have left one of its edges without a gas, so it was dropped; the totals are kept",
    },
    {
      name: "meanState",
      meaning:
        "rounding hid the equilibrium on a cell's face, so the mean of the two sides stood in for it; the totals are kept",
    },
  ],
  plan(options) {
    linearLimiter(options);
    return { ghosts: 2, cfl: 0.4, limit: 1 / options.axes };
  },
};

export const BGK: Method = {
  ...SIMPLIFIED_BGK,
  mostAxes: 1,
  plan(options) {
    refuse(options.velocities > 1, "velocities", "bgk takes motion along x only; simplified-bgk takes any");
    return SIMPLIFIED_BGK.plan(options);
  },
};
