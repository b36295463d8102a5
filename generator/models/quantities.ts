/** Parts of signatures that models have in common. */
import type { BoundaryKind, Gauge, Input, Loads, Quantity, Signature } from "../../runtime/description.js";

export function velocityInputs(count: number): Input[] {
  return [..."xyz"]
    .slice(0, count)
    .map((axis) => ({ name: `u${axis}`, meaning: `three-velocity along ${axis}`, default: 0 }));
}

export function obstacleInput(offered: boolean, what: string): Input {
  const refusal = { zeroBecause: "the solver was generated without the option obstacles" };
  return { name: "obstacle", meaning: `any value but 0 marks ${what}`, default: 0, ...(!offered && refusal) };
}

/** What a relativistic gas conserves, with momentum along the first `axes` axes. */
export function relativisticTotals(axes: number, particles: string = "N^0"): Quantity[] {
  return [
    { name: "particles", meaning: particles },
    { name: "energy", meaning: "T^00" },
    ...[..."xyz"].slice(0, axes).map((axis) => ({ name: `momentum${axis.toUpperCase()}`, meaning: `T^0${axis}` })),
  ];
}

/** Inputs as outputs: without their defaults and limits. */
export function quantities(inputs: readonly Quantity[]): Quantity[] {
  return inputs.map(({ name, meaning, unit }) => ({ name, meaning, ...(unit !== undefined && { unit }) }));
}

/** What a slow gas conserves, with momentum along the first `axes` axes. */
export function newtonianTotals(axes: number): Quantity[] {
  return [
    { name: "mass", meaning: "mass" },
    { name: "energy", meaning: "kinetic energy of the particles" },
    ...[..."xyz"]
      .slice(0, axes)
      .map((axis) => ({ name: `momentum${axis.toUpperCase()}`, meaning: `momentum along ${axis}` })),
  ];
}

/** The state of an ideal quantum gas. It takes `primary` unless told the other. */
export function quantumInputs(primary: "density" | "fugacity", value: number, fugacity: string): Input[] {
  const choice = (name: string): Partial<Input> => (name === primary ? { default: value } : { insteadOf: primary });
  return [
    { name: "density", meaning: "particles per volume", above: 0, ...choice("density") },
    { name: "pressure", meaning: "the mean of the normal stresses", insteadOf: "temperature", above: 0 },
    { name: "temperature", meaning: "the T of the equilibrium", default: 1, above: 0 },
    { name: "fugacity", meaning: fugacity, above: 0, ...choice("fugacity") },
  ];
}

/** What `reportLoads` works out. */
export function wallLoads(axes: number, mapped: boolean): Loads {
  return {
    local: [
      { name: "pressure", meaning: "the force on unit area, along the normal" },
      {
        name: "shear",
        meaning:
          axes > 2 ? "the size of that along the wall" : "that along the wall, towards the high end of the other axis",
      },
      { name: "heatFlux", meaning: "the energy that enters unit area, less the work done on it" },
      { name: "massFlux", meaning: "the mass that enters unit area" },
    ],
    summed: [
      { name: "drag", meaning: "the force along x" },
      { name: "lift", meaning: "the force along y" },
      ...(axes > 2 ? [{ name: "sideForce", meaning: "the force along z" }] : []),
      ...(mapped ? [{ name: "torque", meaning: "about the z axis" }] : []),
      { name: "heat", meaning: "the heat that enters in unit time" },
    ],
  };
}

/** What `Cells.boundaries` works out. Its `inputs` are those of the state, and `reflects`. */
export function relativisticBoundaries(state: readonly Input[]): Pick<Signature, "inputs" | "boundaries"> {
  const inputs = [
    ...state,
    { name: "reflects", meaning: "where it is above 0, an inflow is a wall instead", default: 0 },
  ];
  return {
    inputs,
    boundaries: {
      outflow: { meaning: "no gradient across the boundary", inputs: [] },
      wall: { meaning: "a mirror", inputs: [] },
      inflow: { meaning: "a given state", inputs: inputs.map(({ name }) => name), inherits: true, switch: "reflects" },
    },
  };
}

/**
 * What the gas has, beyond its equilibrium, in the finest pattern that its momenta can hold. Those that they cannot hold
 * are then of about that size too, and are lost. The limits are where a shock tube's density is about 1% off, on average.
 */
export function fineDetailGauge(momenta: "directions" | "modes" | "nodes", advice: string): Gauge {
  return {
    name: "fineDetail",
    meaning: `of the gas lay in the finest detail that the ${momenta} can hold, so they are too few for this flow`,
    limit: { directions: 0.01, modes: 0.015, nodes: 0.03 }[momenta],
    advice,
  };
}

export const FIRST_ORDER_REPAIR: Quantity = {
  name: "firstOrder",
  meaning:
    "a step would have left a cell without a gas, so its faces were worked out at first order; the totals are kept",
};

/** The open ends of a lattice, which take the inputs in `state`. */
export function latticeEnds(state: readonly string[]): Record<string, BoundaryKind> {
  return {
    inflow: {
      meaning:
        "feeds an outflow or a pressure end at the rate of its density and velocity; otherwise a fixed equilibrium",
      inputs: state,
      inherits: true,
    },
    outflow: { meaning: "holds the initial pressure where a stream is fed; otherwise it has no gradient", inputs: [] },
    pressure: {
      meaning: "an open end at a given pressure or density; the other values are those of gas that enters",
      inputs: state,
      inherits: true,
      slides: "the flow itself sets the velocity through a pressure end; an inflow takes one",
    },
  };
}

export const SPECULARITY: Input = {
  name: "specularity",
  meaning: "the share of the particles that a diffuse wall mirrors instead",
  default: 0,
  atLeast: 0,
  atMost: 1,
  onBoundary: true,
};

export const DIFFUSE = "the wall's equilibrium comes in, and no particle crosses";

/** The kind `diffuse`, for a gas that has these inputs. */
export const diffuseKind = (inputs: readonly Input[], inherits: readonly string[] = ["temperature"]): BoundaryKind => ({
  meaning: DIFFUSE,
  inputs: [...inherits, ...inputs.flatMap(({ name }) => (/^u[xyz]$/.test(name) ? name : [])), SPECULARITY.name],
  inherits,
  slides: "a diffuse wall moves only along itself",
});

/** The kinds `diffuse` and `specular`, as a lattice answers for them. */
export function bouncesOnly(instead: string): Record<string, BoundaryKind> {
  const refusal = `a lattice bounces its particles back along their links; ${instead} diffuse and specular walls`;
  return {
    diffuse: { meaning: "not on a lattice", inputs: [], refusal },
    specular: { meaning: "not on a lattice", inputs: [], refusal },
  };
}
