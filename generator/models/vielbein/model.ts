import type { Input, Quantity, Signature } from "../../../runtime/description.js";
import { type Additions, NO_ADDITIONS } from "../../engines/additions.js";
import { couetteFlows } from "../../exact/couette.js";
import { NO_MAP } from "../../numerics/geometry/map.js";
import type { Model } from "../model.js";
import { diffuseKind, fineDetailGauge, newtonianTotals, quantities, SPECULARITY, wallLoads } from "../quantities.js";
import { newtonian, THERMAL_STATE } from "../scope.js";
import { stallWarnings } from "../survey.js";
import { doubtsAbout, specialise } from "./fit.js";
import { checkLayout } from "./layout.js";
import {
  checkOptions,
  HOTTEST,
  INPUTS,
  normalAxisOf,
  OPTIONS,
  USUAL_KNUDSEN,
  type VielbeinOptions,
} from "./options.js";

function parametersOf({ relaxation, stepping, forced }: VielbeinOptions): Input[] {
  const law = relaxation === "viscosity" ? "knudsen / pressure" : "knudsen sqrt(pi/8) / density";
  return [
    {
      name: "knudsen",
      meaning: `makes tau = ${law}; inf is the ballistic limit`,
      default: USUAL_KNUDSEN,
      mayBeInfinite: true,
      ...(stepping === "explicit" ? { above: 0 } : { atLeast: 0 }),
    },
    ...[..."xy"].map((axis) => ({
      name: `force${axis.toUpperCase()}`,
      meaning: `body force per unit mass along ${axis}`,
      default: 0,
      ...(!forced && { zeroBecause: "the solver was generated without the option forced" }),
    })),
  ];
}

/** The stress and the heat flux along two directions, where c = p - u. */
function fluxesAlong(first: string, second: string): Quantity[] {
  const c = (axis: string): string => `c_${axis.toLowerCase()}`;
  return [
    ...[
      [first, first],
      [first, second],
      [second, second],
    ].map(([a, b]) => ({ name: `stress${a}${b}`, meaning: `the mean of ${c(a)} ${c(b)}, times the density` })),
    ...[first, second].map((a) => ({ name: `heatFlux${a}`, meaning: `the mean of ${c(a)} c^2/2, times the density` })),
  ];
}

function outputsOf(options: VielbeinOptions): Quantity[] {
  const hasFrame = normalAxisOf(options) !== undefined;
  const isPlane = options.map !== NO_MAP && options.axes === 2;
  const inFrame = [
    { name: "uXi", meaning: "velocity along the frame's first vector, such as the radial one" },
    { name: "uEta", meaning: "velocity along its second vector" },
  ];
  const ofPlane = [
    { name: "vorticity", meaning: "d uy/dx - d ux/dy" },
    { name: "streamFunction", meaning: "minus the mass that passes in unit time between here and the low end of xi" },
  ];
  return [
    ...quantities(INPUTS),
    ...fluxesAlong("X", "Y"),
    ...(hasFrame ? inFrame : []),
    ...(hasFrame && isPlane ? fluxesAlong("Xi", "Eta") : []),
    ...(isPlane ? ofPlane : []),
  ];
}

function signature(options: VielbeinOptions): Signature {
  checkOptions(options);
  const { axes, stepping } = options;
  const mapped = options.map !== NO_MAP;
  const state = { inputs: INPUTS.map(({ name }) => name), inherits: true };
  return {
    axes,
    mapped,
    ghosts: 3,
    parameters: parametersOf(options),
    inputs: [...INPUTS, SPECULARITY],
    outputs: outputsOf(options),
    totals: mapped
      ? [...newtonianTotals(0), { name: "angularMomentum", meaning: "about the z axis" }]
      : newtonianTotals(2),
    loads: wallLoads(axes, mapped),
    boundaries: {
      wall: {
        meaning: "diffuse reflection at the wall's temperature; it may slide",
        inputs: ["temperature", "ux", "uy"],
        inherits: ["temperature"],
        slides: !mapped,
        holds: { specularity: 0 },
      },
      diffuse: { ...diffuseKind(INPUTS), sameAs: "wall", ...(mapped && { slides: false }) },
      specular: { meaning: "a mirror, which must be normal to the momentum of its own axis", inputs: [] },
      inlet: { meaning: "lets in the mass flux of the given state, at its velocity and temperature", ...state },
      outlet: { meaning: "lets it out likewise", ...state },
      inflow: { meaning: "a fixed equilibrium", ...state },
      outflow: { meaning: "no gradient across the boundary", inputs: [] },
    },
    ...(axes > 1 && !mapped && { channel: "duct" }),
    // At a wall, a gas that is held to its equilibrium on nine velocities starts to ring from a Courant number of 0.7.
    timeStep: { kind: "paced", ...(stepping === "explicit" ? { cfl: 0.9, limit: 1.43 } : { cfl: 0.6, limit: 1 }) },
    gauges: [fineDetailGauge("nodes", `give options.ruleX${axes > 1 ? " and options.ruleY" : ""} more nodes`)],
    repairs: [
      {
        name: "narrowRange",
        meaning: `the velocity range was too narrow for a cell: |u| + sqrt(T) lay beyond the last node, or T above ${HOTTEST} scale^2; give ruleX and ruleY more nodes, or raise options.scale`,
      },
    ],
  };
}

const modelWith = (additions: Additions): Model<VielbeinOptions> => ({
  name: "vielbein",
  summary: "Rarefied gas on curved grids, with full- and half-range Hermite rules in a frame that follows the walls",
  units: "m = k = 1, so P = nT and speeds are in units of sqrt(RT). The gas is monatomic, and nothing varies along z.",
  options: OPTIONS,
  signature,
  specialise,
  derive: async (options) => (await import("./derive.js")).derive(options, signature(options), additions),
  evidence: async (options, auditor) => (await import("./evidence.js")).evidence(options, auditor),
  references: ({ map, relaxation }, problem) => couetteFlows(map, problem, relaxation === "viscosity"),
  check: checkLayout,
  warnings: (options, problem) => [
    ...doubtsAbout(options, problem),
    ...stallWarnings(problem, options.map, "use inlet and outlet"),
  ],
  scope: {
    force: true,
    distribution: true,
    relaxations: ["knudsen"],
    state: THERMAL_STATE,
    vocabulary: () => newtonian(2),
    with: modelWith,
  },
});

export const vielbein: Model<VielbeinOptions> = modelWith(NO_ADDITIONS);
