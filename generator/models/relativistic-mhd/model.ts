import type { Input, Quantity, Signature } from "../../../runtime/description.js";
import type { Problem } from "../../../runtime/setup.js";
import { valueAt } from "../../exact/tubes.js";
import type { Model } from "../model.js";
import { refuse } from "../options.js";
import {
  FIRST_ORDER_REPAIR,
  quantities,
  relativisticBoundaries,
  relativisticTotals,
  velocityInputs,
} from "../quantities.js";
import { adiabaticIndex, LORENTZ, staggeredPlan, THETA } from "../relativistic-central.js";
import { type MhdOptions, OPTIONS } from "./options.js";

const STATE: readonly Input[] = [
  { name: "density", meaning: "of the rest mass or the particles, in the fluid's own frame", default: 1, above: 0 },
  { name: "pressure", meaning: "of the gas, in that frame", default: 1, above: 0 },
  ...velocityInputs(3),
  ...[..."yz"].map((axis) => ({ name: `b${axis}`, meaning: `the magnetic field along ${axis}`, default: 0 })),
];

const CHI: Input = {
  name: "chi",
  meaning: "the share of free flight in the kinetic flux",
  default: 0.7,
  atLeast: 0,
  atMost: 1,
  uniform: true,
};

const FREE_FLIGHT: Quantity = {
  name: "freeFlight",
  meaning: "the beams at a face of a cell merged into no gas, so chi was 1 there; the totals are kept",
};

const CENTRAL_FLUX: Quantity = {
  name: "centralFlux",
  meaning:
    "a cell was too fast or too magnetised for the kinetic flux to be stable, so its faces took that of Lax and Friedrichs; the totals are kept",
};

const FLATTENED: Quantity = {
  name: "flattened",
  meaning: "the slopes of a cell led to no gas at a face, so they were dropped; the totals are kept",
};

const kineticPlan = ({ order, slopes }: MhdOptions): ReturnType<typeof staggeredPlan> => ({
  ghosts: order,
  timeStep: { kind: "paced", cfl: 0.5, limit: 1 },
  repairs: [
    FIRST_ORDER_REPAIR,
    FREE_FLIGHT,
    ...(order === 2 && slopes === "conserved" ? [FLATTENED] : []),
    CENTRAL_FLUX,
  ],
});

function signature(options: MhdOptions): Signature {
  const { flux, eos, order, slopes } = options;
  refuse(flux === "central" && slopes === "primitive", "slopes", "the central scheme needs slopes: conserved");
  const { inputs, boundaries } = relativisticBoundaries(STATE);
  const gamma = adiabaticIndex("gamma", "the adiabatic index");
  return {
    axes: 1,
    inputs,
    ...(flux === "kinetic" ? kineticPlan(options) : staggeredPlan(order)),
    boundaries: { ...boundaries, wall: { meaning: "a perfect conductor, which holds the gas at rest", inputs: [] } },
    parameters: [
      eos === "ideal" ? gamma : { ...gamma, refusal: "the ultra-relativistic gas has no gamma to set: it is 4/3" },
      { name: "bx", meaning: "the magnetic field along x", default: 0, uniform: true },
      flux === "kinetic" ? CHI : { ...CHI, refusal: "chi goes with flux: kinetic" },
      THETA,
    ],
    outputs: [...quantities(STATE), { name: "magneticPressure", meaning: "in the fluid's own frame" }, LORENTZ],
    totals: [
      ...relativisticTotals(3),
      ...[..."yz"].map((axis) => ({ name: `field${axis.toUpperCase()}`, meaning: `the magnetic flux along ${axis}` })),
    ],
  };
}

/** Free flight is what damps noise in the kinetic flux. */
const LEAST_SAFE_CHI = 0.5;

function warnings({ flux }: MhdOptions, { parameters, start }: Problem): string[] {
  if (flux !== "kinetic" || valueAt(parameters, "chi", [], start) >= LEAST_SAFE_CHI) return [];
  return [
    `with parameters.chi below ${LEAST_SAFE_CHI}, noise can grow even in a slow gas; raise it, or take flux: central`,
  ];
}

export const relativisticMhd: Model<MhdOptions> = {
  name: "relativistic-mhd",
  summary: "Special-relativistic magnetohydrodynamics on a line, by kinetic flux splitting or a central scheme",
  units: "c = 1, and a field B at rest has the pressure B^2/2. Fields are those in the frame of the grid.",
  options: OPTIONS,
  signature,
  warnings,
  derive: async (options) => (await import("./derive.js")).derive(options, signature(options)),
  evidence: async (options, auditor) => (await import("./evidence.js")).evidence(options, auditor),
};
