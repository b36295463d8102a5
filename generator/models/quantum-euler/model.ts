import type { Signature } from "../../../runtime/description.js";
import type { Problem, Setup } from "../../../runtime/setup.js";
import { SIGNS } from "../../exact/ideal-gas.js";
import { quantumTube } from "../../exact/polytropic-riemann.js";
import { checkPeriodicEnds, NO_MAP } from "../../numerics/geometry/map.js";
import type { Model, Reference } from "../model.js";
import { newtonianTotals, quantities, quantumInputs, velocityInputs, wallLoads } from "../quantities.js";
import { axesOf, velocitiesOf } from "../survey.js";
import { checkOptions, type EulerOptions, OPTIONS } from "./options.js";

const TOO_COLD = {
  name: "tooCold",
  meaning:
    "a cell had no more pressure than its fermions have at T = 0, so its flux was split as that of the coldest gas; mass, momentum and energy were left alone",
};
const FIRST_ORDER = {
  name: "firstOrder",
  meaning:
    "a cell took a flux of first order, since the reconstructed one might have made a pressure or density negative",
};

function cflOf({ flux, transport, stepping }: EulerOptions): number {
  // A single forward step does not damp what WENO leaves, so it must be short.
  if (transport.startsWith("weno") && stepping === "first-order") return 0.1;
  // The step of kfvs allows for three times the speed of sound.
  return flux === "kfvs" ? 1 : 0.5;
}

function signature(options: EulerOptions): Signature {
  checkOptions(options);
  const { dimensions, statistics, transport, map, axes, velocities } = options;
  const inputs = [...quantumInputs("fugacity", 0.1, "z = exp(mu/T)"), ...velocityInputs(velocities)];
  const condensate = { name: "condensate", meaning: "the part of the density that has condensed" };
  return {
    axes,
    ghosts: { weno5: 3, eno3: 3, eno2: 3, weno3: 2, tvd2: 2, upwind: 1 }[transport],
    parameters: [],
    inputs,
    outputs: [...quantities(inputs), ...(statistics === "bose" && dimensions === 3 ? [condensate] : [])],
    totals: newtonianTotals(velocities),
    boundaries: {
      outflow: { meaning: "no gradient across the boundary", inputs: [] },
      "far-field": { meaning: "the papers' non-reflecting boundary, which comes to the same as outflow", inputs: [] },
      inflow: { meaning: "a fixed equilibrium", inputs: inputs.map(({ name }) => name), inherits: true },
      wall: { meaning: "slip, with the flux from the gas and its mirror image", inputs: [] },
      "characteristic-wall": { meaning: "slip, with the pressure of the simple wave that stops the gas", inputs: [] },
    },
    timeStep: { kind: "paced", cfl: cflOf(options), limit: 1 },
    repairs: [...(transport === "upwind" ? [] : [FIRST_ORDER]), ...(statistics === "fermi" ? [TOO_COLD] : [])],
    ...(map !== NO_MAP && { mapped: true }),
    loads: wallLoads(axes, map !== NO_MAP),
  };
}

function specialise(setup: Setup): Partial<EulerOptions> {
  const axes = Math.max(1, axesOf(setup));
  return { axes, velocities: Math.max(axes, velocitiesOf(setup, 3)) };
}

function references({ dimensions, statistics, map }: EulerOptions, problem: Problem, end: number): Reference[] {
  const gas = { dimensions, sign: SIGNS[statistics], states: (2 * Math.PI) ** (-dimensions / 2) };
  return map === NO_MAP ? quantumTube(gas, 1, problem, end) : [];
}

function warnings({ flux, beams, dimensions, statistics }: EulerOptions): string[] {
  const advice = "and small waves can grow where the flow is nearly sonic";
  if (beams === "printed") return [`the printed beams are slower than sound, ${advice}; prefer beams: fourth-moment`];
  if (flux === "beam" && dimensions === 1 && statistics === "fermi")
    return [`the beams of fermions on a line are slower than sound, ${advice}; prefer flux: kfvs`];
  return [];
}

export const quantumEuler: Model<EulerOptions> = {
  name: "quantum-euler",
  summary: "Inviscid flow of a Fermi, Bose or classical gas, by kinetic flux splitting or beams",
  units:
    "m = k = 1, and the equilibrium is (2 pi)^(-d/2)/(exp(c^2/2T)/z + theta), so theta is 1 for fermions, n = T^(d/2) Q_(d/2)(z), and a classical P is nT.",
  options: OPTIONS,
  signature,
  specialise,
  derive: async (options) => (await import("./derive.js")).derive(options, signature(options)),
  evidence: async (options, auditor) => (await import("./evidence.js")).evidence(options, auditor),
  references,
  check: ({ map }, problem) => checkPeriodicEnds(map, problem),
  warnings,
};
