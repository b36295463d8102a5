import { parseFormula, variablesOf } from "../../algebra/formula.js";
import { toProfile } from "../../algebra/formula-double.js";
import type { Statistics } from "../../numerics/quantum-gas.js";
import { type Option, refuse } from "../options.js";

export type ParticleOptions = {
  readonly statistics: Statistics;
  readonly kernel: string | number;
  readonly enhancement: string | number;
  readonly smoothing: "cells" | "tents";
  readonly outside: "empty" | "counted";
  readonly waiting: "random" | "fixed";
};

export const SOURCE = "Garcia and Wagner 2003";
export const HARD_SPHERES = "gn";

/** Eq. 2.15, with the positive parts of the end of Sec. III. */
export const ENHANCEMENTS: Readonly<Record<Statistics, string>> = {
  boltzmann: "1",
  fermi: "max(1 - x, 0) * max(1 - y, 0)",
  bose: "(1 + x) * (1 + y)",
};

export const OPTIONS: readonly Option<ParticleOptions>[] = [
  { name: "statistics", meaning: "theta = 0, -1 or 1", default: "boltzmann", values: ["boltzmann", "fermi", "bose"] },
  {
    name: "kernel",
    meaning: "B, where g is the relative speed, gn its part along e, and c = gn/g",
    default: HARD_SPHERES,
    values: { formulaIn: ["g", "gn", "c"] },
  },
  {
    name: "enhancement",
    meaning: "Y, where x and y are the occupations at the two new velocities",
    default: { text: "that of the statistics", value: ({ statistics }) => ENHANCEMENTS[statistics] },
    values: { formulaIn: ["x", "y"] },
  },
  {
    name: "smoothing",
    meaning: "a particle counts in its cell, or linearly in the 8 nearest",
    default: "cells",
    values: ["cells", "tents"],
  },
  {
    name: "outside",
    meaning: "cells beyond the mesh, which are slow to count",
    default: "empty",
    values: ["empty", "counted"],
  },
  {
    name: "waiting",
    meaning: "times between trials: exponential, or always their mean",
    default: "random",
    values: ["random", "fixed"],
  },
];

const enhancementOf = ({ enhancement }: ParticleOptions): ReturnType<typeof parseFormula> =>
  parseFormula(String(enhancement), ["x", "y"]);

/** Where Y does not depend on the occupations, the mesh drops out. */
export const hasMesh = (options: ParticleOptions): boolean => variablesOf(enhancementOf(options)).length > 0;

export function checkEnhancement(options: ParticleOptions): void {
  const profile = toProfile(enhancementOf(options), {});
  const Y = (x: number, y: number): number => (typeof profile === "number" ? profile : profile(x, y, 0, 0));
  const occupations = [0, 0.3, 0.9, 1.7, 25];
  for (const [x, y] of occupations.flatMap((a) => occupations.map((b) => [a, b]))) {
    const wrong = !(Y(x, y) >= 0 && Math.abs(Y(x, y) - Y(y, x)) <= 1e-12 * Y(x, y));
    refuse(
      wrong,
      "enhancement",
      `enhancement must be finite, not negative and symmetric, but Y(${x}, ${y}) = ${Y(x, y)} and Y(${y}, ${x}) = ${Y(y, x)}`,
    );
  }
}

export const COLUMNS = [
  { name: "speed", meaning: "the middle of a bin" },
  { name: "distribution", meaning: "particles per volume and speed, Eq. 5.1, averaged", random: true },
  { name: "equilibrium", meaning: "the same for the equilibrium of the statistics" },
  { name: "maxwellian", meaning: "the same for a Maxwellian of equal density and energy" },
];
