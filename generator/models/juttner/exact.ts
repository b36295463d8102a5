/** Known solutions of a massless gas, and the recognition of the cases that they belong to. */
import type { Problem } from "../../../runtime/setup.js";
import { centreOf } from "../../../runtime/slab.js";
import { bjorkenEnergy } from "../../exact/bjorken.js";
import { type MasslessGas, shockTube } from "../../exact/shock-tube.js";
import { valueAt } from "../../exact/tubes.js";
import type { Reference } from "../model.js";
import type { JuttnerOptions } from "./options.js";

/** A quantum gas is known here only by its density and pressure. */
function gasOf({ statistics, dimensions: d }: JuttnerOptions, { parameters, start }: Problem): MasslessGas {
  const states = valueAt(parameters, "degeneracy", [], start) / (d === 3 ? Math.PI ** 2 : 2 * Math.PI);
  return {
    dimensions: d,
    stateOf(value) {
      const temperature = statistics === "boltzmann" ? value("temperature") : NaN;
      const density =
        value("density") || states * temperature ** d * Math.exp(value("chemicalPotential") / temperature);
      return { density, pressure: value("pressure") || density * temperature };
    },
    temperatureScale: statistics === "boltzmann" ? 1 : undefined,
    limits: ["inviscid", "ballistic"],
  };
}

export function references(options: JuttnerOptions, problem: Problem, end: number): Reference[] {
  if (options.mass > 0) return [];
  return options.geometry === "bjorken"
    ? bjorken(options, problem, end)
    : shockTube(gasOf(options, problem), problem, end);
}

function bjorken(options: JuttnerOptions, problem: Problem, end: number): Reference[] {
  const { start, parameters } = problem;
  const { density, pressure } = gasOf(options, problem).stateOf((name) => valueAt(problem.initial, name, [], start));
  if (Number.isNaN(pressure)) return [];
  const reference = (name: string, ratio: (t: number) => number): Reference => ({
    name,
    outputs: {
      density: (_x, _y, _z, t) => (density * start) / t,
      energyDensity: (_x, _y, _z, t) => 3 * pressure * ratio(t),
      pressure: (_x, _y, _z, t) => pressure * ratio(t),
    },
  });
  const value = (name: string, t: number): number => valueAt(parameters, name, [], t);
  const tau = (t: number, ratio: number): number =>
    value("tau", t) *
    (options.relaxation === "powerLaw"
      ? ((3 * pressure * ratio) / value("referenceEnergyDensity", t)) ** -value("power", t)
      : 1);
  const kinetic = options.relaxation === "etaOverS" ? undefined : bjorkenEnergy(start, end, tau);
  return [...(kinetic ? [reference("kinetic", kinetic)] : []), reference("inviscid", (t) => (start / t) ** (4 / 3))];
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
