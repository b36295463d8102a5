import type { Input, Quantity, Signature } from "../../../runtime/description.js";
import { InputError } from "../../../runtime/errors.js";
import type { Setup } from "../../../runtime/setup.js";
import { derivative, isNumeral, MOMENTA, namesIn, partsOf } from "../../algebra/formula-trees.js";
import type { Formula } from "../../algebra/formula.js";
import { type Additions, bareSystem, NO_ADDITIONS, underForce, velocitiesFor } from "../../engines/additions.js";
import { Symmetry } from "../../engines/kinetic/symmetry.js";
import { type IdealGas, stateOf } from "../../exact/ideal-gas.js";
import { quantumTube } from "../../exact/polytropic-riemann.js";
import { asLimits, valueAt } from "../../exact/tubes.js";
import { hermiteRoots } from "../../quadrature/hermite-roots.js";
import type { Model } from "../model.js";
import { type Options, refuse } from "../options.js";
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
import { axesOf, hasBoundary, hasWall, statesOf, velocitiesOf } from "../survey.js";
import { centreOf, checkOptions, type HermiteOptions, OPTIONS } from "./options.js";

const THERMAL = quantumInputs("density", 1, "z |theta0|, or z itself in a classical gas");

const THETA0: Readonly<Record<HermiteOptions["statistics"], Partial<Input>>> = {
  any: { default: 0 },
  boltzmann: { default: 0, zeroBecause: "the solver was generated for a classical gas" },
  fermi: { default: 1, above: 0 },
  bose: { default: -1 },
};

const SOURCE_PARAMETERS: readonly Input[] = [
  { name: "sourceDensity", meaning: "the density that a Maxwellian at rest adds in unit time", default: 0, atLeast: 0 },
  { name: "sourceTemperature", meaning: "the temperature of that Maxwellian", default: 1, above: 0 },
];

function outputsOf({ dimensions, statistics, axes, velocities }: HermiteOptions): Quantity[] {
  const optional: [boolean, Quantity][] = [
    [velocities > 1, { name: "stressXY", meaning: "the mean of cx cy, times the density" }],
    [true, { name: "heatFluxX", meaning: "the mean of cx c^2/2, times the density" }],
    [velocities > 1, { name: "heatFluxY", meaning: "the same along y" }],
    [
      dimensions === 3 && ["any", "bose"].includes(statistics),
      { name: "condensate", meaning: "the part of the density that has condensed" },
    ],
    [axes === 0, { name: "rounds", meaning: "the steps that Newton's method took to the fugacity" }],
  ];
  return [
    ...quantities([...THERMAL, ...velocityInputs(dimensions)]),
    { name: "internalEnergy", meaning: "e0, the mean of c^2/2, where c = v - u" },
    { name: "stressXX", meaning: "the mean of cx^2 times the density, less the pressure" },
    ...optional.flatMap(([wanted, output]) => (wanted ? [output] : [])),
  ];
}

/** The last axis that the force names or acts along, since modes that are merged cannot follow it. f at nodes needs all modes. */
function velocitiesUnder(additions: Additions): number {
  const { force = [], readsF, dimensions } = additions;
  const named = force.flatMap(namesIn);
  const pushed = force.findLastIndex((part, axis) => !isNumeral(part, 0) || named.includes(MOMENTA[axis])) + 1;
  return readsF ? dimensions : Math.max(pushed, velocitiesFor(additions));
}

function checkForce(additions: Additions): void {
  const curvatures = (additions.force ?? []).flatMap((part) =>
    MOMENTA.flatMap((a) => MOMENTA.map((b) => derivative(derivative(part, a), b))),
  );
  const symmetry = additions.force && new Symmetry(bareSystem(additions));
  const isSwitched = (part: Formula): boolean =>
    part.kind === "apply" &&
    /^([<>=!]|abs|sign|min|max|floor|ceil|round|mod)/.test(part.operator) &&
    namesIn(part).some((name) => MOMENTA.includes(name));
  if (
    curvatures.some((part) => !symmetry?.vanishes([part])) ||
    additions.force?.some((part) => [...partsOf(part)].some(isSwitched))
  )
    throw new InputError(
      "Hermite modes follow a force that is linear in the momentum, as electric and magnetic ones are; semiclassical-bgk and model files take any",
      ["force"],
    );
}

function signature(options: HermiteOptions, additions: Additions): Signature {
  checkOptions(options);
  checkForce(additions);
  refuse(
    options.velocities < velocitiesUnder(additions),
    "velocities",
    `the formulas of this case need velocities: ${velocitiesUnder(additions)}`,
  );
  const { order, dimensions, statistics, reconstruction, axes, velocities, walls } = options;
  const velocity = velocityInputs(dimensions).map((input, axis) => ({
    ...input,
    ...(axis >= velocities && { zeroBecause: `the solver was generated with velocities: ${velocities}` }),
  }));
  const counterflow = {
    name: "counterflow",
    meaning: "half the gas starts this much faster along x, and half slower",
    default: 0,
  };
  const inputs = [...THERMAL, ...velocity, ...(axes === 0 ? [counterflow] : [])];
  const fastest =
    Math.max(...centreOf(options).slice(0, axes).map(Math.abs)) +
    Math.sqrt(options.centreTemperature) * hermiteRoots(order + 1)[0];
  const walled = !walls && { refusal: "the solver was generated without the option walls" };
  // A single forward step feeds the ripples that a limiter leaves, and a longer one keeps a flow from settling.
  const cfl = options.stepping === "imex1" && reconstruction !== "none" ? 0.2 : 0.3;
  return {
    axes,
    ghosts: axes === 0 ? 0 : { weno5: 3, minmod: 2, none: 1 }[reconstruction],
    parameters: [
      {
        name: "theta0",
        meaning: "above 0 for fermions, below 0 for bosons, and 0 for a classical gas",
        uniform: true,
        ...THETA0[statistics],
      },
      {
        name: "knudsen",
        meaning: "the relaxation time; 0 is the inviscid limit and inf the ballistic one",
        default: 0.01,
        atLeast: 0,
        mayBeInfinite: true,
      },
      ...(axes === 0 ? SOURCE_PARAMETERS : []),
    ],
    inputs: axes > 0 ? [...inputs, SPECULARITY] : inputs,
    outputs: outputsOf(options),
    totals: newtonianTotals(dimensions),
    // Without transport, no mode acts on a lower one.
    ...(axes > 0 && { gauges: [fineDetailGauge("modes", "raise options.order")] }),
    boundaries: {
      outflow: { meaning: "no gradient across the boundary", inputs: [] },
      inflow: { meaning: "a fixed equilibrium", inputs: inputs.map(({ name }) => name), inherits: true },
      wall: {
        meaning: "diffuse reflection at the wall's temperature; it may slide",
        inputs: ["temperature", ...velocity.map(({ name }) => name)],
        inherits: ["temperature"],
        slides: true,
        holds: { specularity: 0 },
        ...walled,
      },
      diffuse: { ...diffuseKind(inputs), sameAs: "wall", ...walled },
      specular: { meaning: "a mirror", inputs: [], ...walled },
    },
    ...(axes > 1 && walls && { channel: "duct" }),
    timeStep:
      axes === 0
        ? { kind: "free", dt: 0.001 }
        : underForce({ kind: "courant", rate: fastest, cfl, limit: 1 }, additions),
  };
}

const gasOf = (dimensions: number, theta0: number): IdealGas => ({
  dimensions,
  sign: Math.sign(theta0),
  states: 1 / Math.abs(theta0 || 1),
});

/** The mean state by mass, but so warm that the hottest gas stays well below the divergence at twice the centre. */
function centreFor(setup: Setup, dimensions: number, theta0: number, drifts: boolean): Partial<HermiteOptions> {
  const gas = gasOf(dimensions, theta0);
  const samples = statesOf(setup, [...THERMAL, ...velocityInputs(3)]).flatMap(({ ux, uy, uz, ...given }) => {
    const { density, pressure, temperature } = stateOf(gas, given);
    const sample = { density, spread: Math.max(temperature, pressure / density), u: [ux, uy, uz] };
    return density > 0 && [density, sample.spread, ux, uy, uz].every(Number.isFinite) ? [sample] : [];
  });
  const mean = (of: (sample: (typeof samples)[number]) => number): number =>
    samples.reduce((sum, sample) => sum + sample.density * of(sample), 0) /
    samples.reduce((sum, sample) => sum + sample.density, 0);
  const thermal = mean(({ spread }) => spread);
  if (!(thermal > 0)) return {};
  const centre = [0, 1, 2].map((axis) => {
    const speed = mean(({ u }) => u[axis]);
    return drifts && speed ** 2 > thermal / 4 ? Number(speed.toPrecision(2)) : 0;
  });
  // Streams that meet turn their motion into heat.
  const heated = samples.map(
    ({ spread, u }) => spread + Math.hypot(...u.map((v, axis) => v - centre[axis])) ** 2 / dimensions,
  );
  const [centreUx, centreUy, centreUz] = centre;
  const temperature = Math.max(thermal, Math.max(...heated) / 1.25);
  return { centreTemperature: Number(temperature.toPrecision(2)), centreUx, centreUy, centreUz };
}

function specialise(setup: Setup, given: Options, additions: Additions): Partial<HermiteOptions> {
  const dimensions = Number(given.dimensions ?? 3);
  const axes = Number(given.axes ?? axesOf(setup));
  const theta0 = Number(setup.parameters?.theta0 ?? THETA0[given.statistics as "any"]?.default ?? 0) || 0;
  const walls = hasWall(setup) || hasBoundary(setup, "specular");
  const centred = [..."xyz"].findLastIndex((axis) => given[`centreU${axis}`]) + 1;
  return {
    statistics: theta0 > 0 ? "fermi" : theta0 < 0 ? "bose" : "boltzmann",
    axes,
    velocities: Math.max(
      1,
      axes,
      velocitiesUnder(additions),
      Math.min(centred, dimensions),
      velocitiesOf(setup, dimensions),
    ),
    walls,
    ...([1, 2, 3].includes(dimensions) && centreFor(setup, dimensions, theta0, !walls)),
  };
}

const modelWith = (additions: Additions): Model<HermiteOptions> => ({
  name: "quantum-hermite",
  summary: "Fermi, Bose or classical gas with BGK collisions, in Hermite polynomials of any order",
  units: "m = k_B = 1, and the equilibrium is 1/(exp(c^2/2T)/z + theta0), so theta0 is above 0 for fermions.",
  options: OPTIONS,
  signature: (options) => signature(options, additions),
  specialise: (setup, given) => specialise(setup, given, additions),
  derive: async (options) => (await import("./derive.js")).derive(options, signature(options, additions), additions),
  evidence: async (options, auditor) => (await import("./evidence.js")).evidence(options, auditor),
  references: ({ dimensions }, problem, end) =>
    asLimits(
      quantumTube(gasOf(dimensions, valueAt(problem.parameters, "theta0", [], 0)), 1, problem, end),
      problem,
      "knudsen",
    ),
  scope: {
    force: true,
    distribution: true,
    relaxations: ["knudsen"],
    state: THERMAL_STATE,
    vocabulary: ({ dimensions }) => newtonian(dimensions),
    with: modelWith,
  },
});

export const quantumHermite: Model<HermiteOptions> = modelWith(NO_ADDITIONS);
