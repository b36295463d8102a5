import { type Option, refuse } from "../options.js";

export type FlightOptions = {
  readonly axes: number;
  readonly order: number;
  readonly interpolation: "conservative" | "printed";
  readonly correction: "chapman-enskog" | "antidiffusive" | "none";
  readonly reach: number;
  readonly points: number;
};

export const SOURCE = "Kunik, Qamar and Warnecke 2003";

/** On 1, 2 and 3 axes. A cell keeps a parcel for every cell within its reach. */
export const LONGEST_REACH: readonly number[] = [2000, 8, 3];

/** Two nodes are exact at order 1. Limiters put kinks into the integrand, and the printed one puts jumps. */
function usualPoints({ axes, order, interpolation, reach }: FlightOptions): number {
  if (axes > 1) return Math.min(reach, LONGEST_REACH[axes - 1]) + 2;
  return order === 1 ? 2 : interpolation === "printed" ? 6 : 4;
}

export const OPTIONS: readonly Option<FlightOptions>[] = [
  {
    name: "axes",
    meaning: "axes of the grid and components of the velocity; a case sets it by itself",
    default: 1,
    values: [1, 2, 3],
  },
  {
    name: "order",
    meaning: "of accuracy in space and time",
    default: { text: "2 on one axis, else 1", value: ({ axes }) => (axes === 1 ? 2 : 1) },
    values: [1, 2],
  },
  {
    name: "interpolation",
    meaning: "at order 2: with limited slopes, or the paper's Eq. 6.30, which does not conserve",
    default: "conservative",
    values: ["conservative", "printed"],
  },
  {
    name: "correction",
    meaning: "what gives order 2 in time: the factors of Eq. 6.27, or the terms of Eq. 6.9",
    default: { text: "chapman-enskog at order 2", value: ({ order }) => (order === 2 ? "chapman-enskog" : "none") },
    values: ["chapman-enskog", "antidiffusive", "none"],
  },
  {
    name: "reach",
    meaning: "the most cells that light crosses in a step; a case sets it from its time step",
    default: 1,
    values: { from: 1, to: LONGEST_REACH[0], whole: true },
  },
  {
    name: "points",
    meaning: "Gauss nodes for each cell crossed; on more axes, rings of directions in a hemisphere",
    default: {
      text: "2 at order 1, 4 at order 2 and 6 as printed; on more axes, reach + 2",
      value: usualPoints,
    },
    values: { from: 2, to: 32, whole: true },
  },
];

export function checkOptions({ axes, order, interpolation, correction, reach }: FlightOptions): void {
  refuse(order === 2 && axes > 1, "order", "order 2 needs a flow along x alone; use order 1");
  refuse(order === 1 && correction !== "none", "correction", "a correction belongs to order 2");
  refuse(order === 1 && interpolation === "printed", "interpolation", "order 1 interpolates linearly; leave this out");
  const most = LONGEST_REACH[axes - 1];
  refuse(reach > most, "reach", `on ${axes} axes light may cross at most ${most} cells in a step; shorten the step`);
}

/** Whether the Chapman-Enskog factors are kept from turning negative. The printed scheme has no such guard. */
export const isGuarded = ({ interpolation, correction }: FlightOptions): boolean =>
  interpolation === "conservative" && correction === "chapman-enskog";

export const USUAL_VARIANT = "leave options.interpolation and options.correction at their defaults";

/** The layers of cells that a flight reads around its source: one for the interpolation, and one for the gradients. */
export const stencilOf = ({ order, correction }: FlightOptions): number => order - 1 + Number(correction !== "none");
