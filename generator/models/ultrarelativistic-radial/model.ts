import type { Input, Signature } from "../../../runtime/description.js";
import { InputError } from "../../../runtime/errors.js";
import type { Problem } from "../../../runtime/setup.js";
import { widthOf } from "../../../runtime/slab.js";
import { radialReference } from "../../exact/radial-similarity.js";
import type { Model } from "../model.js";
import { quantities } from "../quantities.js";
import { OPTIONS, type RadialOptions } from "./options.js";

const INPUTS: readonly Input[] = [
  { name: "pressure", meaning: "a third of the energy density in the gas's own frame", default: 1, above: 0 },
  { name: "ux", meaning: "three-velocity along the radius x", default: 0 },
];

const SIGNATURE: Signature = {
  axes: 1,
  ghosts: 1,
  mapped: true,
  parameters: [],
  inputs: INPUTS,
  outputs: quantities(INPUTS),
  totals: [
    { name: "energy", meaning: "T^00 over the disc or the ball" },
    { name: "axisPressure", meaning: "no sum, but the pressure at x = 0 half a step later; 0 if the grid has a hole" },
  ],
  boundaries: {
    outflow: { meaning: "no gradient across the boundary", inputs: [] },
    wall: { meaning: "a mirror, which the end at x = 0 always is", inputs: [] },
    inflow: { meaning: "a given state", inputs: INPUTS.map(({ name }) => name), inherits: true },
  },
  usualBoundary: "outflow",
  // A step is two of the paper's, so cfl is 1 over its λ.
  timeStep: { kind: "courant", rate: 1, cfl: 1, limit: 1 },
};

function check(_: RadialOptions, { axes: [axis], sides: [low] }: Problem): void {
  if (axis.from !== 0 && axis.from < widthOf(axis))
    throw new InputError("x is the radius, so from must be 0, or at least the width of a cell", ["grid", "x", "from"]);
  if (low.kind === "periodic") throw new InputError("a radius cannot be periodic", ["boundaries", "x"]);
  if (axis.from === 0 && low.driven)
    throw new InputError("nothing can flow in at x = 0; give { low: wall, high: ... }", ["boundaries", "x"]);
}

export const ultrarelativisticRadial: Model<RadialOptions> = {
  name: "ultrarelativistic-radial",
  summary: "Radially symmetric Euler flow of a massless gas, on a staggered grid",
  units: "c = 1. The energy density is 3 times the pressure, and x is the radius.",
  options: OPTIONS,
  signature: () => SIGNATURE,
  check,
  derive: async (options) => (await import("./derive.js")).derive(options, SIGNATURE),
  evidence: async (options, auditor) => (await import("./evidence.js")).evidence(options, auditor),
  references: ({ dimensions }, problem, end) => radialReference(dimensions, problem, end),
};
