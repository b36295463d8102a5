import type { Input, Signature } from "../../../runtime/description.js";
import type { Problem, Setup } from "../../../runtime/setup.js";
import { gammaLaw, relativisticTube, synge } from "../../exact/relativistic-riemann.js";
import { valueAt } from "../../exact/tubes.js";
import type { Model, Reference } from "../model.js";
import {
  FIRST_ORDER_REPAIR,
  quantities,
  relativisticBoundaries,
  relativisticTotals,
  velocityInputs,
} from "../quantities.js";
import { axesOf, sidesOf, velocitiesOf } from "../survey.js";
import { checkOptions, METHODS, OPTIONS, type RelativisticOptions } from "./options.js";

function signature(options: RelativisticOptions): Signature {
  checkOptions(options);
  const { flux, eos, axes, velocities, levelSet } = options;
  const method = METHODS[flux];
  const { ghosts, cfl, limit } = method.plan(options);
  const state: Input[] = [
    { name: "density", meaning: "of the rest mass, in the fluid's own frame", default: 1, above: 0 },
    { name: "pressure", meaning: "in that frame", default: 1, above: 0 },
    ...velocityInputs(velocities),
    ...(levelSet ? [{ name: "levelSet", meaning: "a marker that moves with the mass", default: 0 }] : []),
  ];
  const gamma = {
    name: "gamma",
    meaning: "the adiabatic index",
    default: flux === "beam" ? 1.4 : 5 / 3,
    above: 1,
    atMost: 2,
    uniform: true,
  };
  return {
    axes,
    ghosts,
    ...relativisticBoundaries(state),
    parameters: [
      eos === "ideal" ? gamma : { ...gamma, refusal: "the Synge gas has no gamma" },
      ...(method.parameters ?? []),
    ],
    outputs: [...quantities(state), { name: "lorentz", meaning: "the Lorentz factor" }],
    totals: [
      ...relativisticTotals(velocities, "the rest mass"),
      ...(levelSet ? [{ name: "marked", meaning: "the rest mass times the level set" }] : []),
    ],
    timeStep: { kind: "paced", cfl, limit },
    repairs: [FIRST_ORDER_REPAIR, ...(method.repairs ?? [])],
  };
}

function specialise(setup: Setup): Partial<RelativisticOptions> {
  const axes = Math.max(1, axesOf(setup));
  const places = [setup.initial ?? {}, ...sidesOf(setup)];
  return {
    axes,
    velocities: Math.max(axes, velocitiesOf(setup, 3)),
    levelSet: places.some((place) => "levelSet" in place),
  };
}

function references({ eos, velocities }: RelativisticOptions, problem: Problem, end: number): Reference[] {
  const gas = eos === "synge" ? synge : gammaLaw(valueAt(problem.parameters, "gamma", [], end));
  const names = (["density", "pressure", "ux", "uy", "uz"] as const).slice(0, 2 + velocities);
  return relativisticTube(problem, end, names, (value) => [
    {
      density: value("density"),
      pressure: value("pressure"),
      ux: value("ux"),
      uy: value("uy") || 0,
      uz: value("uz") || 0,
    },
    gas,
  ]);
}

export const relativisticEuler: Model<RelativisticOptions> = {
  name: "relativistic-euler",
  summary: "Special-relativistic gas dynamics by beams, BGK fluxes, the generalised Riemann problem or HLLE",
  units:
    "c = m = k = 1. The conserved quantities are D = density W, m = density h W^2 u and E = density h W^2 - pressure.",
  options: OPTIONS,
  signature,
  specialise,
  derive: async (options) => (await import("./derive.js")).derive(options, signature(options)),
  evidence: async (options, auditor) => (await import("./evidence.js")).evidence(options, auditor),
  references,
};
