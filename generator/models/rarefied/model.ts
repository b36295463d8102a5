import type { Input, Quantity, Signature } from "../../../runtime/description.js";
import type { Problem, Setup } from "../../../runtime/setup.js";
import { type Additions, NO_ADDITIONS } from "../../engines/additions.js";
import { quantumTube } from "../../exact/polytropic-riemann.js";
import { asLimits } from "../../exact/tubes.js";
import { checkPeriodicEnds, NO_MAP } from "../../numerics/geometry/map.js";
import type { Model, Reference } from "../model.js";
import { type Options, refuse, resolveOptions } from "../options.js";
import {
  diffuseKind,
  fineDetailGauge,
  newtonianTotals,
  quantities,
  SPECULARITY,
  velocityInputs,
  wallLoads,
} from "../quantities.js";
import { newtonian, THERMAL_STATE } from "../scope.js";
import { axesOf, defaultsUnlikeGas, sidesOf, stallWarnings } from "../survey.js";
import { doubtsAbout, nodesFor } from "./fit.js";
import { checkOptions, LARGEST_MISS, OPTIONS, type RarefiedOptions } from "./options.js";

const ifRotating = <T>({ collision }: RarefiedOptions, ...items: readonly T[]): readonly T[] =>
  collision === "morse-holway" ? items : [];

const inputsOf = (options: RarefiedOptions): Input[] => [
  { name: "density", meaning: "particles per volume", default: 1, above: 0 },
  { name: "pressure", meaning: "density times temperature over 2", insteadOf: "temperature", above: 0 },
  { name: "temperature", meaning: "that of translation", default: 1, above: 0 },
  ...ifRotating(options, {
    name: "internalTemperature",
    meaning: "the mean energy of the levels; temperature unless given",
    optional: true,
    above: 0,
  }),
  ...velocityInputs(options.velocities),
];

function parametersOf(options: RarefiedOptions): Input[] {
  const { collision, stepping, forced, velocities } = options;
  const least = stepping === "heun" || stepping === "implicit" ? { above: 0 } : { atLeast: 0 };
  const knudsen =
    stepping === "euler-limit"
      ? { default: 0, zeroBecause: "the stepping is euler-limit" }
      : { default: 0.01, mayBeInfinite: true, ...least };
  const force = forced ? {} : { zeroBecause: "the solver was generated without the option forced" };
  return [
    {
      name: "knudsen",
      meaning: "makes p/mu = 8 n T^(1 - chi) / (5 sqrt(pi) knudsen); 0 is the Euler limit and inf free flight",
      ...knudsen,
    },
    { name: "chi", meaning: "the power of T in the viscosity", default: 1 },
    ...(collision === "shakhov" ? [{ name: "prandtl", meaning: "the Prandtl number", default: 2 / 3, above: 0 }] : []),
    ...ifRotating(options, {
      name: "collisionNumber",
      meaning: "Z_R, the collisions that rotation takes to relax",
      default: 3.2,
      above: 5 / 3,
    }),
    ...[..."XY"].slice(0, velocities).map((axis) => ({
      name: `force${axis}`,
      meaning: `on unit mass, along ${axis.toLowerCase()}`,
      default: 0,
      ...force,
    })),
  ];
}

function signature(options: RarefiedOptions, { force }: Additions): Signature {
  checkOptions(options);
  refuse(
    Boolean(force) && options.stepping === "implicit",
    "stepping",
    "implicit sweeps take only the weak forces of parameters.forceX and forceY; use stepping: explicit",
  );
  refuse(
    Boolean(force) && options.nodes === "simpson",
    "nodes",
    "a force would carry the pattern of Simpson's weights into f; use nodes: trapezoid",
  );
  const { axes, velocities, transport, stepping, map } = options;
  const inputs = inputsOf(options);
  const mapped = map !== NO_MAP;
  const fluxes = (stem: string, of: string): Quantity[] =>
    [..."xy"]
      .slice(0, velocities)
      .map((axis) => ({ name: stem + axis.toUpperCase(), meaning: `the density times the mean of c${axis} ${of}` }));
  return {
    axes,
    ghosts: { uw1: 1, tvd2: 2, eno2: 3, eno3: 3 }[transport],
    ...(mapped && { mapped }),
    parameters: parametersOf(options),
    inputs: [...inputs, SPECULARITY],
    outputs: [
      ...quantities(inputs),
      ...ifRotating(options, { name: "totalTemperature", meaning: "the one that both would share" }),
      { name: "mach", meaning: "the speed over that of sound" },
      ...(velocities > 1
        ? [{ name: "stressXY", meaning: "the density times the mean of cx cy, where c = v - u" }]
        : []),
      ...fluxes("heatFlux", "c^2/2"),
      ...ifRotating(options, ...fluxes("internalHeatFlux", "E/2")),
    ],
    totals: newtonianTotals(velocities),
    loads: wallLoads(axes, mapped && axes > 1),
    boundaries: {
      wall: {
        meaning: "diffuse reflection, at a temperature and a velocity along the wall",
        inputs: ["temperature", "ux", "uy"].slice(0, 1 + velocities),
        slides: !mapped,
        holds: { specularity: 0 },
      },
      diffuse: { ...diffuseKind(inputs), sameAs: "wall", ...(mapped && { slides: false }) },
      specular: { meaning: "a mirror, which must lie along x or y", inputs: [] },
      inflow: {
        meaning: "a Maxwellian comes in and the rest goes out, as in the far field",
        inputs: inputs.map(({ name }) => name),
        inherits: true,
      },
      outflow: { meaning: "no gradient across the boundary", inputs: [] },
    },
    ...(axes > 1 && !mapped && { channel: "duct" }),
    timeStep: stepping === "implicit" ? { kind: "paced", cfl: 100, limit: 1e9 } : { kind: "paced", cfl: 0.9, limit: 1 },
    gauges: [fineDetailGauge("nodes", `raise options.points${axes > 1 ? " and options.pointsY" : ""}`)],
    repairs: [
      {
        name: "ruleMisses",
        meaning: `the nodes missed more than ${100 * LARGEST_MISS}% of the density or pressure of a cell's Maxwellian; raise options.scale if their range is too narrow, or else options.points`,
      },
    ],
  };
}

function specialise(setup: Setup, given: Options, additions: Additions): Partial<RarefiedOptions> {
  const axes = Math.min(2, Math.max(1, axesOf(setup)));
  const { knudsen, forceX, forceY } = setup.parameters ?? {};
  const implied = {
    axes,
    velocities:
      forceY !== undefined || [setup.initial ?? {}, ...sidesOf(setup)].some((place) => "uy" in place)
        ? 2
        : Math.max(axes, additions.dimensions),
    forced: Boolean(forceX || forceY),
    ...(knudsen === 0 && { stepping: "euler-limit" as const }),
  };
  const options = resolveOptions(OPTIONS, { ...implied, ...given });
  return { ...implied, ...nodesFor(options, given, setup, inputsOf(options)) };
}

/** A gas whose particles have 3 or 5 ways to move. */
function references({ collision, map }: RarefiedOptions, problem: Problem, end: number): Reference[] {
  const gas = { dimensions: collision === "morse-holway" ? 5 : 3, sign: 0, states: 1 };
  return asLimits(map === NO_MAP ? quantumTube(gas, 2, problem, end) : [], problem, "knudsen").map(
    ({ outputs: { density, pressure, temperature, ux }, ...rest }) => ({
      ...rest,
      outputs: { density, pressure, temperature, ux },
    }),
  );
}

function warnings(options: RarefiedOptions, problem: Problem, setup: Setup): string[] {
  const drifts = options.stepping === "implicit" && !problem.sides.some(({ kind }) => kind === "inflow");
  return [
    ...doubtsAbout(options, setup, inputsOf(options)),
    ...stallWarnings(problem, options.map, "use inflow at both ends, at different pressures"),
    ...defaultsUnlikeGas(problem, setup, options.map, {
      temperature: (value) => value("temperature") || (2 * value("pressure")) / value("density"),
    }),
    ...(drifts
      ? [
          "implicit steps do not conserve mass on their way, and no inflow fixes it here; see how far it has moved in the totals",
        ]
      : []),
  ];
}

const modelWith = (additions: Additions): Model<RarefiedOptions> => ({
  name: "rarefied",
  summary:
    "Rarefied classical gas with BGK, Shakhov or Morse-Holway collisions, on discrete velocities and curved grids",
  units:
    "Speeds are in sqrt(2 R T0), so the Maxwellian is exp(-c^2/T), the pressure nT/2 and the speed of sound sqrt(gamma T/2).",
  options: OPTIONS,
  signature: (options) => signature(options, additions),
  specialise: (setup, given) => specialise(setup, given, additions),
  derive: async (options) => (await import("./derive.js")).derive(options, signature(options, additions), additions),
  evidence: async (options, auditor) => (await import("./evidence.js")).evidence(options, auditor),
  references,
  check: ({ map }, problem) => checkPeriodicEnds(map, problem),
  warnings,
  scope: {
    force: true,
    distribution: true,
    relaxations: ["knudsen"],
    state: THERMAL_STATE,
    vocabulary: ({ velocities }) => newtonian(velocities),
    with: modelWith,
  },
});

export const rarefied: Model<RarefiedOptions> = modelWith(NO_ADDITIONS);
