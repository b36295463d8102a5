import type { Input, Signature } from "../../../runtime/description.js";
import { checkGrid, type Problem, type Setup } from "../../../runtime/setup.js";
import { widthOf } from "../../../runtime/slab.js";
import { relativisticTube, ultrarelativistic as massless } from "../../exact/relativistic-riemann.js";
import type { Model, Reference } from "../model.js";
import { quantities, relativisticTotals, velocityInputs } from "../quantities.js";
import { axesOf, velocitiesOf } from "../survey.js";
import {
  checkOptions,
  type FlightOptions,
  isGuarded,
  LONGEST_REACH,
  OPTIONS,
  stencilOf,
  USUAL_VARIANT,
} from "./options.js";

const UNGUARDED_REACH = 3;

const FLATTENED = {
  name: "flattenedGradients",
  meaning: "a cell's gradients were scaled down to keep its distribution positive; a shorter step needs that less",
};

function signature(options: FlightOptions): Signature {
  checkOptions(options);
  const { axes, reach } = options;
  const inputs: Input[] = [
    { name: "density", meaning: "particles per volume in the gas's own frame", default: 1, above: 0 },
    { name: "pressure", meaning: "a third of the energy density in that frame", default: 1, above: 0 },
    ...velocityInputs(axes),
  ];
  return {
    axes,
    ghosts: reach + stencilOf(options),
    parameters: [],
    inputs,
    outputs: [...quantities(inputs), { name: "temperature", meaning: "pressure over density" }],
    totals: relativisticTotals(axes),
    boundaries: {
      wall: { meaning: "specular reflection", inputs: [] },
      absorbing: { meaning: "the gas beyond is the mirror image of that within, but keeps its velocity", inputs: [] },
      outflow: { meaning: "no gradient across the boundary", inputs: [] },
      inflow: { meaning: "a given equilibrium", inputs: inputs.map(({ name }) => name), inherits: true },
    },
    timeStep: { kind: "courant", rate: 1, cfl: reach, limit: reach * axes },
    ...(isGuarded(options) && { repairs: [FLATTENED] }),
  };
}

/** A step that is wrong in itself is left for the checks of the setup to refuse. */
function reachOf({ grid = {}, time: { cfl = 1, dt: given, start = 0 } = {} }: Setup): number {
  const dt = typeof given === "function" ? given(start) : given;
  const rates = checkGrid({ axes: 3, timeStep: { kind: "free", dt: 1 } }, grid).map((axis) => 1 / widthOf(axis));
  const crossed = (dt ?? cfl / rates.reduce((a, b) => a + b)) * Math.max(...rates);
  return crossed > 1 ? Math.min(LONGEST_REACH[0], Math.ceil(crossed * (1 - 1e-13))) : 1;
}

function references({ axes }: FlightOptions, problem: Problem, end: number): Reference[] {
  const names = (["density", "pressure", "ux", "uy", "uz"] as const).slice(0, 2 + axes);
  return relativisticTube(problem, end, names, (value) => {
    const [density, pressure, ux, uy = 0, uz = 0] = names.map(value);
    return [{ density, pressure, ux, uy, uz }, massless];
  });
}

function warnings(options: FlightOptions): string[] {
  const lossy = `the printed interpolation does not conserve, so a strong shock or fan comes out wrong on any grid; ${USUAL_VARIANT}`;
  // Without the guard, a correction that grows as the square of the step amplifies ripples.
  const isShaky = options.correction !== "none" && !isGuarded(options) && options.reach > UNGUARDED_REACH;
  const shaky = `this correction may be unstable where light crosses more than ${UNGUARDED_REACH} cells in a step; shorten the step, or ${USUAL_VARIANT}`;
  return [...(options.interpolation === "printed" ? [lossy] : []), ...(isShaky ? [shaky] : [])];
}

export const ultrarelativistic: Model<FlightOptions> = {
  name: "ultrarelativistic",
  summary: "Euler flow of a massless gas by free flight and projection, with steps of any length",
  units: "c = k = 1. The energy density is 3 times the pressure, which is nT.",
  options: OPTIONS,
  signature,
  specialise: (setup) => ({ axes: Math.max(1, axesOf(setup), velocitiesOf(setup, 3)), reach: reachOf(setup) }),
  derive: async (options) => (await import("./derive.js")).derive(options, signature(options)),
  evidence: async (options, auditor) => (await import("./evidence.js")).evidence(options, auditor),
  references,
  warnings,
};
