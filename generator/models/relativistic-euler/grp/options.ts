import type { Option } from "../../options.js";
import type { Method } from "../method.js";

export type GrpOptions = {
  readonly alpha: "constant" | "rational" | "linear";
  readonly reconstruction: "characteristic" | "primitive";
  readonly update: "conservative" | "adaptive";
};

export const GRP_OPTIONS: readonly Option[] = [
  {
    name: "alpha",
    meaning: "the weight in grp's two stages: 1/3, (1 - 6 dt)/(3 - 6 dt) or 1/3 + dt",
    default: "constant",
    values: ["constant", "rational", "linear"],
  },
  {
    name: "reconstruction",
    meaning: "the variables of grp's WENO",
    default: "characteristic",
    values: ["characteristic", "primitive"],
  },
  {
    name: "update",
    meaning: "adaptive lets grp advance the primitive variables away from shocks, and does not conserve",
    default: "conservative",
    values: ["conservative", "adaptive"],
  },
];

/** WENO reads two cells to each side, and the slope at a face takes two passes of it. */
export const REACH = 2;
export const GHOSTS: number = 2 * REACH + 1;
export const COURANT_LIMIT = 1;

export const GRP: Method = {
  mostAxes: 2,
  eos: "ideal",
  rounding: { fast: 2000 ** 4 },
  parameters: [
    {
      name: "shockRatio",
      meaning: "under update: adaptive, a wave that raises a cell's pressure by more than this factor is a shock",
      default: 1.05,
      atLeast: 1,
      uniform: true,
    },
  ],
  repairs: [
    {
      name: "flatEdge",
      meaning: "WENO gave no gas at the edge of a cell, so the cell's average stood in; the totals are kept",
    },
    {
      name: "conservativeUpdate",
      meaning: "the primitive update would have left a cell without a gas, so it took the conservative one",
    },
  ],
  plan: ({ axes }) => ({ ghosts: GHOSTS, cfl: axes > 1 ? 0.5 : 0.7, limit: COURANT_LIMIT }),
};
