import type { Gauge, Input, Quantity, Signature } from "../../../runtime/description.js";
import type { Model } from "../model.js";
import { newtonianTotals, quantumInputs } from "../quantities.js";
import { checkEnhancement, COLUMNS, hasMesh, OPTIONS, type ParticleOptions } from "./options.js";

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
