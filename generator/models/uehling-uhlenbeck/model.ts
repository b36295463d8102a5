import type { Gauge, Input, Quantity, Signature } from "../../../runtime/description.js";
import { parseFormula, variablesOf } from "../../algebra/formula.js";
import { toProfile } from "../../algebra/formula-double.js";
import type { Statistics } from "../../numerics/quantum-gas.js";
import type { Model } from "../model.js";
import { type Option, refuse } from "../options.js";
import { newtonianTotals, quantumInputs } from "../quantities.js";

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

const OPTIONS: readonly Option<ParticleOptions>[] = [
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

function checkEnhancement(options: ParticleOptions): void {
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

const whole = (atLeast: number, atMost: number): Partial<Input> => ({ whole: true, atLeast, atMost });

const PARAMETERS: readonly Input[] = [
  { name: "particles", meaning: "N, in each replica", default: 10_000, ...whole(2, 5e8) },
  { name: "seed", meaning: "the same seed gives the same run", default: 1, ...whole(0, Number.MAX_SAFE_INTEGER) },
  {
    name: "replicas",
    meaning: "independent runs; 4 unless given, or 2 if they are large",
    optional: true,
    ...whole(1, 100_000),
  },
  {
    name: "meshCells",
    meaning: "m, cells along each axis of velocity; fermions do best near the cube root of N",
    default: 22,
    ...whole(1, 1000),
  },
  {
    name: "meshWidth",
    meaning: "the side of a cell; unless given, the mesh just covers the gas",
    optional: true,
    above: 0,
  },
  { name: "bins", meaning: "bins of the histogram of speeds", default: 50, ...whole(1, 10_000) },
  { name: "highestSpeed", meaning: "where the histogram ends; about 5 sqrt(T) unless given", optional: true, above: 0 },
  { name: "burnIn", meaning: "the time after which each step adds a sample to the averages", default: 0.5 },
].map((input) => ({ ...input, uniform: true }));

function outputsOf(options: ParticleOptions): Quantity[] {
  return [
    { name: "density", meaning: "n, which the particles stand for" },
    { name: "pressure", meaning: "n times the mean of v^2/3" },
    { name: "kurtosis", meaning: "the mean of v^4 over the square of the mean of v^2, averaged" },
    { name: "collisionFrequency", meaning: "collisions of a particle in unit time, averaged" },
    {
      name: "squaredError",
      meaning: "E, the integral of the averaged histogram's squared distance from the equilibrium",
    },
    { name: "hFunctional", meaning: "H, from the present histogram" },
    { name: "trials", meaning: "the trials so far, accepted or not" },
    { name: "unbinned", meaning: "the share of the particles beyond the histogram" },
    ...(hasMesh(options) ? [{ name: "unmeshed", meaning: "the share of the particles beyond the mesh" }] : []),
  ];
}

function gaugesOf(options: ParticleOptions): Gauge[] {
  const unbinned = {
    name: "unbinned",
    meaning: "of the particles lay beyond the histogram",
    limit: 0.01,
    advice: "raise parameters.highestSpeed",
  };
  const unmeshed = {
    name: "unmeshed",
    meaning: "of the particles lay beyond the mesh, where they collide as classical ones",
    limit: 0.01,
    advice: "raise parameters.meshWidth or parameters.meshCells",
  };
  const coarseMesh = {
    name: "coarseMesh",
    meaning: "of the variance of the velocities lay within one cell of the mesh, which blurs the occupations",
    limit: 0.1,
    advice: "lower parameters.meshWidth, and raise parameters.meshCells",
  };
  const fineMesh = {
    name: "fineMesh",
    meaning: "of a cell of the mesh is filled by one fermion, which weakens exclusion",
    limit: 0.25,
    advice: "raise parameters.particles, or parameters.meshWidth",
  };
  if (!hasMesh(options)) return [unbinned];
  return [
    unbinned,
    ...(options.outside === "empty" ? [unmeshed] : []),
    coarseMesh,
    ...(options.statistics === "fermi" ? [fineMesh] : []),
  ];
}

export const COLUMNS = [
  { name: "speed", meaning: "the middle of a bin" },
  { name: "distribution", meaning: "particles per volume and speed, Eq. 5.1, averaged", random: true },
  { name: "equilibrium", meaning: "the same for the equilibrium of the statistics" },
  { name: "maxwellian", meaning: "the same for a Maxwellian of equal density and energy" },
];

function signature(options: ParticleOptions): Signature {
  checkEnhancement(options);
  const counts = hasMesh(options) && { counts: ["meshCells", "meshCells", "meshCells"] };
  return {
    axes: 0,
    ghosts: 0,
    parameters: PARAMETERS,
    inputs: quantumInputs("fugacity", 0.5, "1/A, of the equilibrium that has the gas's density and energy"),
    outputs: outputsOf(options),
    totals: newtonianTotals(3),
    gauges: gaugesOf(options),
    boundaries: {},
    timeStep: { kind: "free", dt: 0.01 },
    ensemble: {
      pools: { velocities: ["particles", 3], ...counts, tally: ["bins"], table: ["bins", COLUMNS.length] },
      columns: COLUMNS,
    },
  };
}

export const uehlingUhlenbeck: Model<ParticleOptions> = {
  name: "uehling-uhlenbeck",
  summary: "Homogeneous Fermi, Bose or classical gas with binary collisions, by direct simulation of particles",
  units:
    "m = h = 1, and the equilibrium is 1/(exp(v^2/T)/z - theta), so theta is 1 for bosons, z is 1/A and T is 1/alpha.",
  options: OPTIONS,
  signature,
  derive: async (options) => (await import("./derive.js")).derive(options, signature(options)),
  evidence: async (options, auditor) => (await import("./evidence.js")).evidence(options, auditor),
};
