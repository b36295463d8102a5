import type { Input, Signature } from "../../../runtime/description.js";
import type { Problem } from "../../../runtime/setup.js";
import { type Additions, NO_ADDITIONS } from "../../engines/additions.js";
import { sizeIn } from "../../engines/kinetic/properties.js";
import { shockTube } from "../../exact/shock-tube.js";
import { asLimits, valueAt } from "../../exact/tubes.js";
import type { Model, Reference } from "../model.js";
import {
  bouncesOnly,
  fineDetailGauge,
  latticeEnds,
  obstacleInput,
  quantities,
  relativisticTotals,
  velocityInputs,
} from "../quantities.js";
import { ON_A_LATTICE, THERMAL_STATE } from "../scope.js";
import { type GrapheneOptions, stepsPerLink } from "./options.js";

function signature({ order, obstacles, impurities }: GrapheneOptions): Signature {
  const fluid: Input[] = [
    { name: "density", meaning: "carriers per area in the Landau frame", default: 1, above: 0 },
    { name: "pressure", meaning: "equilibrium pressure", insteadOf: "temperature", above: 0 },
    { name: "temperature", meaning: "of the carriers", default: 1, above: 0 },
    ...velocityInputs(2),
  ];
  const obstacle = obstacleInput(obstacles, "a node that bounces carriers back");
  const inputs = [...fluid, obstacle];
  return {
    axes: 2,
    ghosts: 1,
    parameters: [
      {
        name: "tau",
        meaning: "relaxation time in steps; the viscosity is 3/4 P (tau - 1/2) dt",
        default: 1,
        above: 0.5,
      },
      { name: "doping", meaning: "mu/T", default: 0 },
      {
        name: "tauImpurities",
        meaning: "the time in which impurities turn a carrier in any direction; not in steps",
        default: Number.MAX_VALUE,
        above: 0,
        mayBeInfinite: true,
        ...(!impurities && { refusal: "the solver was generated without the option impurities" }),
      },
    ],
    inputs,
    outputs: quantities([
      ...fluid,
      { name: "energyDensity", meaning: "twice the pressure" },
      ...(obstacles ? [obstacle] : []),
    ]),
    loads: {
      local: [],
      summed: [{ name: "current", meaning: "the carriers that enter in unit time" }],
      areContacts: true,
    },
    totals: relativisticTotals(2),
    gauges: [fineDetailGauge("directions", "raise options.order, or lower tau")],
    boundaries: {
      wall: {
        meaning: "an edge that bounces carriers back",
        inputs: [],
        ...(!obstacles && { refusal: "a wall needs the option obstacles" }),
      },
      ...bouncesOnly("juttner with dimensions: 2, and the model file dirac-fluid, have"),
      ...latticeEnds(inputs.map(({ name }) => name)),
    },
    channel: "anywhere",
    timeStep: { kind: "lattice", speed: stepsPerLink(order), triangular: true },
  };
}

/** P/(n T) = I_2/(2 I_1), by the trapezoidal rule in ln p, or NaN where that is too coarse. */
function pressureRatio(doping: number): number {
  if (Math.abs(doping) > 50) return NaN;
  const momenta = Array.from({ length: 6000 }, (_, n) => Math.exp(n / 200 - 24));
  const integral = (j: number): number =>
    momenta.reduce((sum, p) => sum + p ** (j + 1) / (Math.exp(p - doping) + 1), 0);
  return integral(2) / (2 * integral(1));
}

function references({ integrals }: GrapheneOptions, problem: Problem, end: number): Reference[] {
  const doping = problem.parameters.find(({ input }) => input.name === "doping")?.profile;
  const ratio = typeof doping === "number" && (integrals === "exact" || doping === 0) ? pressureRatio(doping) : NaN;
  const stateOf = (value: (name: string) => number): { density: number; pressure: number } => ({
    density: value("density"),
    pressure: value("pressure") || ratio * value("density") * value("temperature"),
  });
  const gas = { dimensions: 2, stateOf, temperatureScale: 1 / ratio || undefined, limits: ["inviscid"] } as const;
  return asLimits(shockTube(gas, problem, end), problem);
}

/** At order 2 the paper's cubic misses the integrals by 0.5% at mu/T = 1. */
function warnings({ integrals }: GrapheneOptions, { parameters, axes, start }: Problem): string[] {
  const doping = valueAt(
    parameters,
    "doping",
    axes.map(({ from, to }) => (from + to) / 2),
    start,
  );
  return integrals === "cubic" && Math.abs(doping) > 1
    ? [`the cubic series is poor at a doping of ${doping}; use integrals: exact`]
    : [];
}

const modelWith = (additions: Additions): Model<GrapheneOptions> => ({
  name: "graphene",
  summary: "Massless Fermi-Dirac carriers on a triangular lattice (Oettinger, Mendoza and Herrmann 2013)",
  units:
    "v_F = k_B = 1, and each carrier has unit charge. Nodes are dy apart along y, in columns that are sqrt(3)/2 dy apart. A step lasts dy, or dy/2 above order 2.",
  physics: {
    speed: ["vF", "1e6 m/s"],
    length: "um",
    energy: "K",
    hasPlanck: false,
    dimensions: () => 2,
    // A time between collisions becomes one in steps.
    adjust: ({ tau }, { timed }): Record<string, string> =>
      timed.includes("tau") ? { tau: `0.5 + (${tau}) / {dt}` } : {},
  },
  options: [
    {
      name: "order",
      meaning: "the radial and angular order; 2 has the paper's 18 momenta and streams exactly",
      default: 2,
      values: { from: 2, to: 9, whole: true },
    },
    {
      name: "integrals",
      meaning: "Fermi integrals of a doped gas: polylogarithms, or the paper's series in mu/T",
      default: "exact",
      values: ["exact", "cubic"],
    },
    {
      name: "obstacles",
      meaning: "whether there are walls or obstacles; a case sets it by itself",
      default: true,
      values: [false, true],
    },
    {
      name: "impurities",
      meaning: "whether they scatter the carriers; a case sets it by itself",
      default: false,
      values: [false, true],
    },
    {
      name: "referenceTemperature",
      meaning: "T0, the temperature of the expansion's weight",
      default: 1,
      values: { from: 1e-6, to: 1e6 },
    },
  ],
  signature,
  specialise: ({ initial = {}, boundaries = {}, parameters = {} }) => ({
    impurities: "tauImpurities" in parameters,
    obstacles: Boolean(initial.obstacle) || JSON.stringify(boundaries).includes('"wall"'),
  }),
  derive: async (options) => (await import("./derive.js")).derive(options, signature(options), additions),
  evidence: async (options, auditor) => (await import("./evidence.js")).evidence(options, auditor),
  references,
  warnings,
  scope: {
    force: true,
    distribution: ON_A_LATTICE,
    relaxations: ["tau"],
    state: [...THERMAL_STATE, "energyDensity"],
    vocabulary: () => ({ dimensions: 2, energy: sizeIn(2) }),
    with: modelWith,
  },
});

export const graphene: Model<GrapheneOptions> = modelWith(NO_ADDITIONS);
