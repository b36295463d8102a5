import type { Input, Signature } from "../../../runtime/description.js";
import type { Model } from "../model.js";
import { latticeEnds, quantities } from "../quantities.js";
import type { LatticeOptions } from "./options.js";

function signature({ lattice, forced }: LatticeOptions): Signature {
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
    ],
    inputs,
    outputs: quantities([density, pressure, ...velocity]),
    totals: [
      { name: "mass", meaning: "mass" },
      ...axes.map((axis) => ({ name: `momentum${axis.toUpperCase()}`, meaning: `momentum along ${axis}` })),
    ],
    boundaries: {
      wall: { meaning: "no slip by halfway bounce-back; it may slide", inputs: names(velocity), slides: true },
      ...latticeEnds(names(inputs)),
    },
    channel: "anywhere",
    timeStep: { kind: "lattice" },
  };
}

export const hermiteLattice: Model<LatticeOptions> = {
  name: "hermite-lattice",
  summary: "Classical isothermal lattice Boltzmann with one relaxation time",
  units: "The lattice speed is 1, so dt = dx and the speed of sound is 1/sqrt(3).",
  options: [
    { name: "lattice", meaning: "the velocity set", default: "D2Q9", values: ["D2Q9", "D3Q19", "D3Q27"] },
    {
      name: "forced",
      meaning: "whether there is a body force; a case sets it by itself",
      default: false,
      values: [false, true],
    },
  ],
  signature,
  specialise: ({ grid, parameters = {} }) => ({
    lattice: grid?.z ? "D3Q19" : "D2Q9",
    forced: Object.entries(parameters).some(([name, profile]) => name.startsWith("force") && profile !== 0),
  }),
  derive: async (options) => (await import("./derive.js")).derive(options, signature(options)),
  evidence: async (options, auditor) => (await import("./evidence.js")).evidence(options, auditor),
};
