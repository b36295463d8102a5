import type { Input, Signature } from "../../../runtime/description.js";
import { InputError } from "../../../runtime/errors.js";
import type { Problem } from "../../../runtime/setup.js";
import { shockTube } from "../../exact/shock-tube.js";
import { asLimits } from "../../exact/tubes.js";
import type { Model, Reference } from "../model.js";
import {
  bouncesOnly,
  latticeEnds,
  obstacleInput,
  quantities,
  relativisticTotals,
  velocityInputs,
} from "../quantities.js";
import { type RelativisticOptions, temperatureScale } from "./options.js";

function parametersOf({ eos, relaxation }: RelativisticOptions): Input[] {
  const only = (wanted: boolean, refusal: string): Partial<Input> => (wanted ? {} : { refusal });
  const either = `this solver's relaxation is ${relaxation}; give tau or etaOverS`;
  const ideal = "gamma and mass go with the option eos: ideal";
  return [
    { name: "tau", meaning: "relaxation time in steps", default: 1, above: 0.5, ...only(relaxation === "tau", either) },
    {
      name: "etaOverS",
      meaning: "shear viscosity over entropy density, in place of tau",
      default: 0.1,
      above: 0,
      ...only(relaxation === "etaOverS", either),
    },
    {
      name: "degeneracy",
      meaning: "internal states of a particle, for the entropy; gluons have 16",
      default: 16,
      above: 0,
    },
    {
      name: "gamma",
      meaning: "the adiabatic index of the ideal gas",
      default: 5 / 3,
      above: 1,
      ...only(eos === "ideal", ideal),
    },
    {
      name: "mass",
      meaning: "the rest energy of its particles, in the unit of pressure / density",
      default: 1,
      atLeast: 0,
      ...only(eos === "ideal", ideal),
    },
  ];
}

function signature(options: RelativisticOptions): Signature {
  const { latticeSpeed, eos, relaxation, units, obstacles, diagnostics } = options;
  if (eos === "ideal" && relaxation === "etaOverS")
    throw new InputError("etaOverS needs the entropy of the ultrarelativistic gas; give tau", ["options", "eos"]);
  const inUnit = (unit: string): { unit?: string } => (units === "physical" ? { unit } : {});
  const fluid: Input[] = [
    {
      name: "density",
      meaning: "particles per volume at rest",
      optional: true,
      above: 0,
      ...inUnit("1/fm^3"),
    },
    {
      name: "pressure",
      meaning: "pressure",
      optional: true,
      above: 0,
      ...inUnit("GeV/fm^3"),
    },
    {
      name: "temperature",
      followsFrom: ["density", "pressure"],
      meaning: "pressure / density; two of the three set the state",
      above: 0,
      optional: true,
      ...inUnit("MeV"),
    },
    ...velocityInputs(3),
  ];
  const obstacle = obstacleInput(obstacles, "a cell that is held at rest, at its initial density and pressure");
  const inputs = [...fluid, obstacle];
  return {
    axes: 3,
    ghosts: 1,
    ...(units === "physical" && { lengthUnit: "fm" }),
    parameters: parametersOf(options),
    inputs,
    outputs: quantities([
      ...fluid,
      { name: "energyDensity", meaning: "energy per volume at rest", ...inUnit("GeV/fm^3") },
      ...(relaxation === "etaOverS" ? [{ name: "tau", meaning: "relaxation time in steps" }] : []),
      ...(diagnostics
        ? [{ name: "inverseNup", meaning: "1/theta_NUP, the largest |f - f_eq|/|f_eq| before the collision" }]
        : []),
      ...(obstacles ? [obstacle] : []),
    ]),
    totals: relativisticTotals(3, "n gamma"),
    boundaries: { ...latticeEnds(fluid.map(({ name }) => name)), ...bouncesOnly("juttner has") },
    channel: "anywhere",
    timeStep: { kind: "lattice", speed: latticeSpeed },
  };
}

function references(options: RelativisticOptions, problem: Problem, end: number): Reference[] {
  const scale = temperatureScale(options);
  const stateOf = (value: (name: string) => number): { density: number; pressure: number } => {
    const density = value("density") || (scale * value("pressure")) / value("temperature") || 1;
    return { density, pressure: value("pressure") || density * (value("temperature") / scale || 1) };
  };
  return options.eos === "ideal"
    ? []
    : asLimits(
        shockTube({ dimensions: 3, stateOf, temperatureScale: scale, limits: ["inviscid"] }, problem, end),
        problem,
      );
}

export const relativisticLattice: Model<RelativisticOptions> = {
  name: "relativistic-lattice",
  summary: "Relativistic hydrodynamics on D3Q19, by matching moments (Mendoza, Boghosian, Herrmann and Succi 2010)",
  units:
    "c = k_B = 1 and dt = dx / latticeSpeed. Either hbar = 1, or lengths are in fm, pressures in GeV/fm^3 and temperatures in MeV.",
  options: [
    {
      name: "latticeSpeed",
      meaning: "dx/dt, in units of the speed of light",
      default: 1,
      values: { from: 0.01, to: 1000 },
    },
    {
      name: "eos",
      meaning: "energyDensity = 3 P, or mass n + P/(gamma - 1)",
      default: "ultrarelativistic",
      values: ["ultrarelativistic", "ideal"],
    },
    {
      name: "relaxation",
      meaning: "what sets the relaxation time; a case's parameters choose it",
      default: "tau",
      values: ["tau", "etaOverS"],
    },
    {
      name: "units",
      meaning: "physical is fm, GeV/fm^3 and MeV; a case that names such a unit sets it by itself",
      default: "natural",
      values: ["natural", "physical"],
    },
    {
      name: "obstacles",
      meaning: "whether there are obstacles; a case sets it by itself",
      default: true,
      values: [false, true],
    },
    {
      name: "diagnostics",
      meaning: "whether to follow the positivity bound of Sec. IV",
      default: false,
      values: [false, true],
    },
  ],
  signature,
  specialise: ({ parameters = {}, initial = {} }) => ({
    relaxation: parameters.etaOverS === undefined ? "tau" : "etaOverS",
    obstacles: Boolean(initial.obstacle),
  }),
  derive: async (options) => (await import("./derive.js")).derive(options, signature(options)),
  evidence: async (options, auditor) => (await import("./evidence.js")).evidence(options, auditor),
  references,
  warnings: ({ latticeSpeed }) =>
    latticeSpeed < 1 ? ["a lattice that is slower than light may be outrun by sound, and become unstable"] : [],
};
