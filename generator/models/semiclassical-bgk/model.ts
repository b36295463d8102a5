import type { Input, Signature } from "../../../runtime/description.js";
import type { Setup } from "../../../runtime/setup.js";
import { type Additions, NO_ADDITIONS, underForce } from "../../engines/additions.js";
import { quantumTube } from "../../exact/polytropic-riemann.js";
import { asLimits } from "../../exact/tubes.js";
import type { Model } from "../model.js";
import { type Options, resolveOptions } from "../options.js";
import {
  diffuseKind,
  fineDetailGauge,
  newtonianTotals,
  quantities,
  quantumInputs,
  SPECULARITY,
  velocityInputs,
} from "../quantities.js";
import { newtonian, THERMAL_STATE } from "../scope.js";
import { axesOf, velocitiesOf } from "../survey.js";
import { doubtsAbout, gasOf, plainRule, scaleFor, TEMPERATURE_SCALE } from "./fit.js";
import { checkOptions, LARGEST_MISS, OPTIONS, type OrdinateOptions } from "./options.js";

const inputsOf = (dimensions: number): Input[] => [
  ...quantumInputs("fugacity", 0.1, "z = exp(mu/T)"),
  ...velocityInputs(dimensions),
];

function parametersOf({ relaxation, stepping }: OrdinateOptions): Input[] {
  const only = (wanted: string): Partial<Input> =>
    relaxation === wanted
      ? {}
      : { refusal: `this solver's relaxation is ${relaxation}; give tau, or knudsen with chi` };
  const limits = { mayBeInfinite: true, ...(stepping === "explicit" ? { above: 0 } : { atLeast: 0 }) };
  return [
    {
      name: "tau",
      meaning: "relaxation time; 0 is the Euler limit and inf the ballistic one",
      default: 0.01,
      ...limits,
      ...only("tau"),
    },
    {
      name: "knudsen",
      meaning: "makes tau = 5 sqrt(pi) knudsen T^chi / (16 pressure)",
      default: 0.01,
      ...limits,
      ...only("knudsen"),
    },
    { name: "chi", meaning: "the power of T in the viscosity", default: 1, ...only("knudsen") },
  ];
}

function signature(options: OrdinateOptions, additions: Additions): Signature {
  checkOptions(options);
  const { points, dimensions, nodes, scale, transport, stepping, axes } = options;
  const inputs = inputsOf(dimensions);
  const mirror = { meaning: "specular reflection", inputs: [] };
  // A single forward step does not damp what WENO leaves, so it must be short.
  const cfl = transport === "weno5" && stepping !== "third-order" ? 0.2 : 0.5;
  return {
    axes,
    ghosts: { weno5: 3, tvd: 2, upwind: 1 }[transport],
    parameters: parametersOf(options),
    inputs: [...inputs, SPECULARITY],
    outputs: [
      ...quantities(inputs),
      ...(dimensions > 1
        ? [{ name: "stressXY", meaning: "the mean of cx cy, times the density, where c = v - u" }]
        : []),
      ...[..."XY"].slice(0, dimensions).map((axis) => ({
        name: `heatFlux${axis}`,
        meaning: `the mean of c${axis.toLowerCase()} c^2/2, times the density`,
      })),
    ],
    totals: newtonianTotals(dimensions),
    boundaries: {
      outflow: { meaning: "no gradient across the boundary", inputs: [] },
      inflow: { meaning: "a fixed equilibrium", inputs: inputs.map(({ name }) => name), inherits: true },
      wall: mirror,
      specular: { ...mirror, sameAs: "wall" },
      diffuse: diffuseKind(inputs, ["density", "pressure", "temperature", "fugacity"]),
    },
    timeStep: underForce({ kind: "courant", rate: scale * plainRule(nodes, points)[0][0], cfl, limit: 1 }, additions),
    gauges: [fineDetailGauge("nodes", "raise options.points")],
    repairs: [
      {
        name: "ruleMisses",
        meaning: `the nodes missed more than ${100 * LARGEST_MISS}% of the density or pressure of a cell's equilibrium; raise options.points, or change options.scale`,
      },
    ],
  };
}

function specialise(setup: Setup, given: Options, additions: Additions): Partial<OrdinateOptions> {
  const axes = Math.min(2, Math.max(1, axesOf(setup)));
  const implied = {
    axes,
    dimensions: Math.max(axes, additions.dimensions, velocitiesOf(setup, 2)),
    relaxation: setup.parameters?.knudsen === undefined ? "tau" : "knudsen",
  } as const;
  if (given.scale !== undefined) return implied;
  const options = resolveOptions(OPTIONS, { ...implied, ...given });
  return { ...implied, scale: scaleFor(options, setup, inputsOf(options.dimensions), Boolean(additions.force)) };
}

const modelWith = (additions: Additions): Model<OrdinateOptions> => ({
  name: "semiclassical-bgk",
  summary: "Fermi, Bose or classical gas with BGK collisions, on discrete velocities",
  units:
    "m = h = 1, and the equilibrium is 1/(exp(c^2/T)/z - theta), so theta is 1 for bosons and a classical P is nT/2.",
  options: OPTIONS,
  signature: (options) => signature(options, additions),
  specialise: (setup, given) => specialise(setup, given, additions),
  derive: async (options) => (await import("./derive.js")).derive(options, signature(options, additions), additions),
  evidence: async (options, auditor) => (await import("./evidence.js")).evidence(options, auditor),
  references: (options, problem, end) =>
    asLimits(quantumTube(gasOf(options), TEMPERATURE_SCALE, problem, end), problem, "tau", "knudsen"),
  warnings: (options, _, setup) => doubtsAbout(options, setup, inputsOf(options.dimensions)),
  scope: {
    force: true,
    distribution: true,
    relaxations: ["tau", "knudsen"],
    state: THERMAL_STATE,
    vocabulary: ({ dimensions }) => newtonian(dimensions),
    with: modelWith,
  },
});

export const semiclassicalBgk: Model<OrdinateOptions> = modelWith(NO_ADDITIONS);
