/** Known solutions of a massless gas, and the recognition of the cases that they belong to. */
import type { Profile } from "../../../runtime/inputs.js";
import type { Problem } from "../../../runtime/setup.js";
import { centreOf } from "../../../runtime/slab.js";
import { bjorkenFlow } from "../../exact/bjorken.js";
import { quantumFunction, SIGNS } from "../../exact/ideal-gas.js";
import { type MasslessGas, shockTube } from "../../exact/shock-tube.js";
import { asLimits, valueAt } from "../../exact/tubes.js";
import type { Reference } from "../model.js";
import type { JuttnerOptions } from "./options.js";

/** Such that a classical gas without mass has n = states T^d exp(μ/T). */
const statesOf = ({ dimensions: d }: JuttnerOptions, { parameters, start }: Problem): number =>
  valueAt(parameters, "degeneracy", [], start) / (d === 3 ? Math.PI ** 2 : 2 * Math.PI);

/** The laws of Stefan and Boltzmann, for free particles without mass. */
function radiationOf(
  options: JuttnerOptions,
  problem: Problem,
): Record<"densityAt" | "pressureAt" | "temperatureAt", (value: number) => number> {
  const { dimensions: d, statistics } = options;
  const [n, P] = [d, d + 1].map((s) => statesOf(options, problem) * quantumFunction(SIGNS[statistics], s, 0));
  return {
    densityAt: (temperature) => n * temperature ** d,
    pressureAt: (temperature) => P * temperature ** (d + 1),
    temperatureAt: (pressure) => (pressure / P) ** (1 / (d + 1)),
  };
}

/** A quantum gas that keeps its particles is known here only by its density and pressure. */
function gasOf(options: JuttnerOptions, problem: Problem): MasslessGas {
  const { statistics, dimensions: d, particles } = options;
  const { densityAt, pressureAt, temperatureAt } = radiationOf(options, problem);
  return {
    dimensions: d,
    stateOf(value) {
      if (particles === "free") {
        const pressure = value("pressure") || pressureAt(value("temperature"));
        return { density: densityAt(temperatureAt(pressure)), pressure };
      }
      const temperature = statistics === "boltzmann" ? value("temperature") : NaN;
      const density =
        value("density") ||
        statesOf(options, problem) * temperature ** d * Math.exp(value("chemicalPotential") / temperature);
      return { density, pressure: value("pressure") || density * temperature };
    },
    temperatureScale: statistics === "boltzmann" ? 1 : undefined,
    limits: ["inviscid", "ballistic"],
  };
}

export function references(options: JuttnerOptions, problem: Problem, end: number): Reference[] {
  if (options.mass > 0) return [];
  const found =
    options.geometry === "bjorken"
      ? bjorken(options, problem, end)
      : asLimits(shockTube(gasOf(options, problem), problem, end), problem, "tau", "etaOverS");
  if (options.particles === "conserved") return found;
  // T^μν of a massless gas does not depend on how many particles carry it. The density and the temperature do.
  const { temperatureAt } = radiationOf(options, problem);
  return found.map(({ outputs, ...rest }) => {
    const { pressure } = outputs;
    const temperature: Profile = (x, y, z, t) =>
      temperatureAt(typeof pressure === "number" ? pressure : pressure(x, y, z, t));
    const kept = Object.entries(outputs).filter(([name]) => name !== "density");
    return { ...rest, outputs: { ...Object.fromEntries(kept), temperature } };
  });
}

function bjorken(options: JuttnerOptions, problem: Problem, end: number): Reference[] {
  const { start, parameters } = problem;
  const { density, pressure } = gasOf(options, problem).stateOf((name) => valueAt(problem.initial, name, [], start));
  if (Number.isNaN(pressure)) return [];
  const outputsOf = (ratio: (t: number) => number): Reference["outputs"] => ({
    density: (_x, _y, _z, t) => (density * start) / t,
    energyDensity: (_x, _y, _z, t) => 3 * pressure * ratio(t),
    pressure: (_x, _y, _z, t) => pressure * ratio(t),
  });
  const inviscid = asLimits(
    [{ name: "inviscid", outputs: outputsOf((t) => (start / t) ** (4 / 3)) }],
    problem,
    "tau",
    "etaOverS",
  );
  const value = (name: string, t: number): number => valueAt(parameters, name, [], t);
  const { temperatureAt } = radiationOf(options, problem);
  const times: Record<JuttnerOptions["relaxation"], (t: number, ratio: number) => number> = {
    tau: (t) => value("tau", t),
    powerLaw: (t, ratio) =>
      value("tau", t) * ((3 * pressure * ratio) / value("referenceEnergyDensity", t)) ** -value("power", t),
    // Only at μ = 0 is the entropy known from the energy.
    etaOverS: (t, ratio) =>
      options.particles === "free" ? (5 * value("etaOverS", t)) / temperatureAt(pressure * ratio) : NaN,
  };
  const flow = bjorkenFlow(start, end, times[options.relaxation]);
  if (!flow) return inviscid;
  const outputs: Reference["outputs"] = {
    ...outputsOf(flow.energy),
    longitudinalPressure: (_x, _y, _z, t) => 3 * pressure * flow.longitudinal(t),
    transversePressure: (_x, _y, _z, t) => 1.5 * pressure * (flow.energy(t) - flow.longitudinal(t)),
  };
  return [{ name: "kinetic", outputs, holds: true }, ...inviscid];
}

/** The series in the energy converges only below twice the weight's temperature, and loses digits far below it. */
export function hotterThanWeight(
  { referenceTemperature }: JuttnerOptions,
  { axes, initial, start }: Problem,
): string[] {
  const temperatures = Array.from({ length: 64 }, (_, n) => {
    const value = (name: string): number =>
      valueAt(
        initial,
        name,
        axes.map((axis) => centreOf(axis, Math.floor((n * axis.cells) / 64))),
        start,
      );
    return value("temperature") || value("pressure") / value("density");
  });
  const hottest = Math.max(...temperatures);
  if (!(hottest > 2.5 * referenceTemperature || hottest < 0.1 * referenceTemperature)) return [];
  const near = Number(hottest.toPrecision(2));
  return [
    `the gas is at about T = ${near}, far from the expansion's ${referenceTemperature}, which costs accuracy; set options.referenceTemperature: ${near}`,
  ];
}
