import type { Input, Signature } from "../../../runtime/description.js";
import { type Additions, NO_ADDITIONS } from "../../engines/additions.js";
import type { Model } from "../model.js";
import { bouncesOnly, latticeEnds, obstacleInput, quantities } from "../quantities.js";
import { ON_A_LATTICE } from "../scope.js";
import type { LatticeOptions } from "./options.js";

function ratesOf({ collision }: LatticeOptions): Input[] {
  const only = (...wanted: readonly string[]): Partial<Input> =>
    wanted.includes(collision) ? {} : { refusal: `it is for options.collision: ${wanted.join(" or ")}` };
  const rate = { default: 1, above: 0, atMost: 2 };
  return [
    {
      name: "magic",
      meaning: "(tau - 1/2) times the same of the odd moments",
      default: 3 / 16,
      above: 0,
      ...only("trt"),
    },
    {
      name: "bulkRate",
      meaning: "the share of the excess pressure that a step takes away",
      ...rate,
      ...only("mrt", "cumulant"),
    },
    { name: "oddRate", meaning: "the same of the odd moments from the third order on", ...rate, ...only("mrt") },
    { name: "ghostRate", meaning: "and of the even ones from the fourth", ...rate, ...only("mrt") },
  ];
}

function signature(options: LatticeOptions): Signature {
  const { lattice, forced, obstacles } = options;
  const obstacle = obstacleInput(obstacles, "a body, whose outline may lie between the cells");
  const axes = [..."xyz"].slice(0, Number(lattice[1]));
  const velocity = axes.map((axis): Input => ({ name: `u${axis}`, meaning: `velocity along ${axis}`, default: 0 }));
  const density: Input = { name: "density", meaning: "mass density", default: 1, above: 0 };
  const pressure: Input = { name: "pressure", meaning: "density / 3", insteadOf: "density", above: 0 };
  const inputs = [density, ...velocity, pressure];
  const force = axes.map((axis): Input => ({
    name: `force${axis.toUpperCase()}`,
    meaning: `body force per unit mass along ${axis}`,
    default: 0,
    ...(!forced && { zeroBecause: "the solver was generated without the option forced" }),
  }));
  const names = (inputs: readonly Input[]): string[] => inputs.map(({ name }) => name);
  return {
    axes: axes.length,
    ghosts: 1,
    parameters: [
      { name: "tau", meaning: "relaxation time in steps; the viscosity is (tau - 1/2) dx / 3", default: 1, above: 0.5 },
      ...force,
      ...ratesOf(options),
    ],
    inputs: [...inputs, obstacle],
    outputs: quantities([density, pressure, ...velocity, ...(obstacles ? [obstacle] : [])]),
    totals: [
      { name: "mass", meaning: "mass" },
      ...axes.map((axis) => ({ name: `momentum${axis.toUpperCase()}`, meaning: `momentum along ${axis}` })),
    ],
    boundaries: {
      wall: { meaning: "no slip by halfway bounce-back; it may slide", inputs: names(velocity), slides: true },
      ...bouncesOnly("vielbein and rarefied have"),
      ...latticeEnds(names(inputs)),
    },
    channel: "anywhere",
    ...(obstacles && { hasBodies: true }),
    timeStep: { kind: "lattice" },
  };
}

const modelWith = (additions: Additions): Model<LatticeOptions> => ({
  name: "hermite-lattice",
  summary: "Classical isothermal lattice Boltzmann, with five kinds of collision and curved bodies",
  units: "The lattice speed is 1, so dt = dx and the speed of sound is 1/sqrt(3).",
  options: [
    { name: "lattice", meaning: "the velocity set", default: "D2Q9", values: ["D2Q9", "D3Q19", "D3Q27"] },
    {
      name: "forced",
      meaning: "whether there is a body force; a case sets it by itself",
      default: false,
      values: [false, true],
    },
    {
      name: "collision",
      meaning: "one relaxation time, two, one for each kind of moment, the stresses alone, or cumulants",
      default: "bgk",
      values: ["bgk", "trt", "mrt", "regularised", "cumulant"],
    },
    {
      name: "obstacles",
      meaning: "whether there are bodies; a case sets it by itself",
      default: false,
      values: [false, true],
    },
  ],
  signature,
  specialise: ({ grid, parameters = {}, initial = {} }) => ({
    obstacles: Boolean(initial.obstacle),
    lattice: grid?.z ? "D3Q19" : "D2Q9",
    forced: Object.entries(parameters).some(([name, profile]) => name.startsWith("force") && profile !== 0),
  }),
  derive: async (options) => (await import("./derive.js")).derive(options, signature(options), additions),
  evidence: async (options, auditor) => (await import("./evidence.js")).evidence(options, auditor),
  scope: {
    force:
      "its particles have no momenta beyond their links; parameters.forceX, forceY and forceZ give the fluid one, in place and time",
    distribution: ON_A_LATTICE,
    relaxations: ["tau"],
    state: ["density", "pressure"],
    with: modelWith,
  },
});

export const hermiteLattice: Model<LatticeOptions> = modelWith(NO_ADDITIONS);
