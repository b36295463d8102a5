import type { Gauge, Input, Quantity, Signature } from "../../../runtime/description.js";
import type { Setup } from "../../../runtime/setup.js";
import { numeral, treeOf, variable } from "../../algebra/formula-trees.js";
import { type Additions, NO_ADDITIONS, underForce, velocitiesFor } from "../../engines/additions.js";
import { sizeIn } from "../../engines/kinetic/properties.js";
import type { Model } from "../model.js";
import type { Options } from "../options.js";
import {
  diffuseKind,
  fineDetailGauge,
  quantities,
  relativisticTotals,
  SPECULARITY,
  velocityInputs,
} from "../quantities.js";
import { THERMAL_STATE, type Vocabulary } from "../scope.js";
import { axesOf, velocitiesOf } from "../survey.js";
import { hotterThanWeight, references } from "./exact.js";
import { checkNodes, checkOptions, hasMirrorImages, type JuttnerOptions, OPTIONS } from "./options.js";

const AXES = [..."xyz"];

function parametersOf({ relaxation }: JuttnerOptions): Input[] {
  const only = (wanted: boolean): Partial<Input> =>
    wanted
      ? {}
      : { refusal: `this solver's relaxation is ${relaxation}; give one of tau, etaOverS, or tau with power` };
  return [
    {
      name: "tau",
      meaning: "relaxation time; 0 is the inviscid limit and inf the ballistic one",
      default: 0.01,
      atLeast: 0,
      mayBeInfinite: relaxation === "tau",
      ...only(relaxation !== "etaOverS"),
    },
    {
      name: "etaOverS",
      meaning: "shear viscosity over entropy density, in place of tau",
      default: 0.1,
      atLeast: 0,
      ...only(relaxation === "etaOverS"),
    },
    {
      name: "power",
      meaning: "makes the relaxation time tau (energyDensity / referenceEnergyDensity)^-power",
      default: 0.25,
      ...only(relaxation === "powerLaw"),
    },
    {
      name: "referenceEnergyDensity",
      meaning: "the energy density at which the power law gives tau",
      default: 1,
      above: 0,
      ...only(relaxation === "powerLaw"),
    },
    { name: "degeneracy", meaning: "internal states of a particle, such as 16 for gluons", default: 1, above: 0 },
  ];
}

function thermalInputs({ particles }: JuttnerOptions): Input[] {
  const isFree = particles === "free";
  const refusal =
    "free particles start at chemicalPotential 0, so their density follows from the temperature or the pressure";
  return [
    {
      name: "density",
      meaning: "particles per volume in the Landau frame",
      ...(isFree ? { refusal } : { default: 1, above: 0 }),
    },
    { name: "pressure", meaning: "equilibrium pressure", insteadOf: "temperature", above: 0 },
    { name: "temperature", meaning: "temperature", default: 1, above: 0 },
    {
      name: "chemicalPotential",
      meaning: "chemical potential, with the rest mass",
      ...(isFree
        ? { default: 0, zeroBecause: "the particles are free" }
        : { insteadOf: "density", goesWith: "temperature" }),
    },
  ];
}

/** Bjorken flow's P_L/P_T is 1% off once its highest harmonic has reached 16% to 25%, with 3 to 65 directions. */
const BJORKEN_DETAIL = 0.15;

function gaugesOf({ geometry, dimensions, axes, mass }: JuttnerOptions): Gauge[] {
  const advice = `raise options.directions${dimensions === 3 && axes > 1 ? " and options.azimuths" : ""}, or options.order`;
  const viscosityMiss = {
    name: "viscosityMiss",
    meaning: "of the gas's viscosity was missed by the nodes in the energy",
    limit: 0.02,
    advice: "set options.referenceTemperature nearer to the gas's, or raise options.order",
  };
  return [
    { ...fineDetailGauge("directions", advice), ...(geometry === "bjorken" && { limit: BJORKEN_DETAIL }) },
    ...(mass > 0 ? [viscosityMiss] : []),
  ];
}

function vocabulary({ dimensions, mass }: JuttnerOptions): Vocabulary {
  const parts = { p: sizeIn(dimensions), E: variable("E"), mass: numeral(mass) };
  return {
    dimensions,
    energy: mass > 0 ? treeOf("sqrt(p^2 + mass^2)", parts) : parts.p,
    names: { mass: parts.mass },
    // These are seen from the gas.
    inRates: { E: parts.E, p: mass > 0 ? treeOf("sqrt(max(E^2 - mass^2, 0))", parts) : parts.E },
  };
}

/** The rest of T^ij, and the heat flux. */
function dissipativeOutputs(dimensions: number): Quantity[] {
  const axes = AXES.slice(0, dimensions);
  const pairs = axes.flatMap((a, n) => axes.slice(n).map((b) => a + b));
  return [
    ...pairs
      .slice(1)
      .map((ab) => ({ name: `stress${ab.toUpperCase()}`, meaning: `T^${ab} less its equilibrium value` })),
    ...axes.map((a) => ({
      name: `heatFlux${a.toUpperCase()}`,
      meaning: `the enthalpy per particle times (n U^${a} - N^${a})`,
    })),
  ];
}

function signature(options: JuttnerOptions, additions: Additions): Signature {
  checkOptions(options);
  checkNodes(options, additions);
  const { dimensions, statistics, geometry, axes, velocities, transport, directions, energies } = options;
  const expanding = geometry === "bjorken";
  const moving = expanding ? [] : AXES.slice(0, dimensions);
  const restBecause = (axis: number): string | undefined => {
    if (expanding) return "Bjorken flow is at rest in its own frame";
    if (axis >= dimensions) return `momentum has ${dimensions} dimensions`;
    return axis >= velocities ? `the solver was generated with velocities: ${velocities}` : undefined;
  };
  const thermal = thermalInputs(options);
  const keepsParticles = options.particles === "conserved";
  const totals = expanding
    ? [{ name: "particles", meaning: "particles per rapidity and area" }]
    : relativisticTotals(dimensions);
  const velocity = velocityInputs(3).map((input, axis): Input => ({ ...input, zeroBecause: restBecause(axis) }));
  const stresses: Quantity[] = expanding
    ? [
        { name: "longitudinalPressure", meaning: "pressure along the beam" },
        { name: "transversePressure", meaning: "pressure across the beam" },
      ]
    : [{ name: "stressXX", meaning: "T^xx less its equilibrium value" }];
  const inputs = [...thermal, ...velocity];
  const lopsided = hasMirrorImages(options)
    ? undefined
    : `a wall needs an even number of ${dimensions === 2 ? "directions" : "azimuths"}, so that each has a mirror image`;
  const mirror = { meaning: "specular reflection", inputs: [], refusal: lopsided };
  return {
    axes,
    ghosts: expanding ? 0 : transport === "weno5" ? 3 : 1,
    parameters: parametersOf(options),
    inputs: expanding ? inputs : [...inputs, { ...SPECULARITY, ...(lopsided && { zeroBecause: lopsided }) }],
    outputs: [
      ...quantities([...thermal, ...velocity.slice(0, moving.length)]),
      { name: "energyDensity", meaning: "energy per volume in the Landau frame" },
      ...stresses,
      ...(statistics === "bose" && dimensions === 3 && keepsParticles
        ? [{ name: "condensate", meaning: "the part of the density that has condensed" }]
        : []),
      ...(expanding ? [] : dissipativeOutputs(dimensions)),
    ],
    totals: totals.filter(({ name }) => keepsParticles || name !== "particles"),
    gauges: gaugesOf(options),
    boundaries: {
      outflow: { meaning: "no gradient across the boundary", inputs: [] },
      inflow: { meaning: "a fixed equilibrium", inputs: inputs.map(({ name }) => name), inherits: true },
      wall: mirror,
      specular: { ...mirror, sameAs: "wall" },
      ...(!expanding && {
        diffuse: diffuseKind(
          inputs,
          thermal.map(({ name }) => name),
        ),
      }),
    },
    // The expansion's matrices have eigenvalues up to about the number of nodes.
    timeStep: expanding
      ? { kind: "expansion", rate: directions + energies, cfl: 0.1, limit: 1 }
      : underForce({ kind: "courant", rate: 1, cfl: transport === "weno5" ? 0.5 : 0.9, limit: 1 }, additions),
  };
}

function specialise(setup: Setup, given: Options, additions: Additions): Partial<JuttnerOptions> {
  const { etaOverS, power } = setup.parameters ?? {};
  const relaxation = etaOverS !== undefined ? "etaOverS" : power !== undefined ? "powerLaw" : "tau";
  if (given.geometry === "bjorken") return { relaxation };
  const axes = Number(given.axes ?? Math.max(1, axesOf(setup)));
  return {
    relaxation,
    axes,
    velocities: Math.max(axes, velocitiesFor(additions), velocitiesOf(setup, given.dimensions === 2 ? 2 : 3)),
  };
}

const modelWith = (additions: Additions): Model<JuttnerOptions> => ({
  name: "juttner",
  summary: "Relativistic gas of any mass and statistics, with Anderson-Witting collisions, at any order",
  units: "c = k_B = hbar = 1, and the measure is degeneracy d^dp / (2 pi)^d. Velocities are three-velocities.",
  options: OPTIONS,
  physics: {
    speed: ["c", "299792458 m/s"],
    length: "fm",
    energy: "MeV",
    hasPlanck: true,
    dimensions: ({ dimensions = 3 }) => Number(dimensions),
    // The kernels count one state in (2π)^d of phase space, and η/s in units of ħ.
    adjust: ({ degeneracy = 1, etaOverS }, { dimensions }) => ({
      degeneracy: `(${degeneracy}) / {hbar}^${dimensions}`,
      ...(etaOverS !== undefined && { etaOverS: `(${etaOverS}) * {hbar}` }),
    }),
  },
  signature: (options) => signature(options, additions),
  specialise: (setup, given) => specialise(setup, given, additions),
  derive: async (options) => (await import("./derive.js")).derive(options, signature(options, additions), additions),
  evidence: async (options, auditor) => (await import("./evidence.js")).evidence(options, auditor),
  references,
  warnings: hotterThanWeight,
  scope: {
    force: true,
    distribution: true,
    relaxations: ["tau", "etaOverS"],
    state: [...THERMAL_STATE, "energyDensity"],
    vocabulary,
    with: modelWith,
  },
});

export const juttner: Model<JuttnerOptions> = modelWith(NO_ADDITIONS);
