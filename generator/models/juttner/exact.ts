/** Known solutions of a massless gas, and the recognition of the cases that they belong to. */
import type { Given, Profile } from "../../../runtime/inputs.js";
import type { Problem } from "../../../runtime/setup.js";
import { centreOf } from "../../../runtime/slab.js";
import type { Reference } from "../model.js";
import { bjorkenEnergy } from "./exact-bjorken.js";
import { ballisticTube, type Fluid, inviscidTube } from "./exact-riemann.js";
import type { JuttnerOptions } from "./options.js";

/** NaN for an input that was not given. */
function valueAt(list: readonly Given[], name: string, [x = 0, y = 0, z = 0]: readonly number[], t: number): number {
  const profile = list.find(({ input }) => input.name === name)?.profile ?? NaN;
  return typeof profile === "number" ? profile : profile(x, y, z, t);
}

/** Density and pressure, or NaN where they would need the equation of state. */
function initialAt(
  { statistics }: JuttnerOptions,
  { initial, parameters, start }: Problem,
  x: number,
  d: number,
): Fluid {
  const value = (name: string): number => valueAt(initial, name, [x], start);
  const classical = statistics === "boltzmann" ? value("temperature") : NaN;
  const states = valueAt(parameters, "degeneracy", [x], start) / (d === 3 ? Math.PI ** 2 : 2 * Math.PI);
  const density = value("density") || states * classical ** d * Math.exp(value("chemicalPotential") / classical);
  return {
    density,
    pressure: value("pressure") || density * classical,
    ux: Math.hypot(value("ux"), value("uy"), value("uz")),
  };
}

export function references(options: JuttnerOptions, problem: Problem, end: number): Reference[] {
  if (options.mass > 0 || problem.axes.length > 1) return [];
  return options.geometry === "bjorken" ? bjorken(options, problem, end) : shockTube(options, problem, end);
}

/** Two uniform gases at rest, until light from the membrane reaches an end. */
function shockTube(options: JuttnerOptions, problem: Problem, end: number): Reference[] {
  const [
    {
      axes: [axis],
      sides,
      start,
    },
    d,
  ] = [problem, options.dimensions];
  const states = Array.from({ length: axis.cells }, (_, i) => initialAt(options, problem, centreOf(axis, i), d));
  const [left, right] = [states[0], states[axis.cells - 1]];
  const same = (a: Fluid, b: Fluid): boolean => a.density === b.density && a.pressure === b.pressure && a.ux === 0;
  const jump = states.findIndex((state) => !same(state, left));
  if (jump < 1 || !states.slice(jump).every((state) => same(state, right))) return [];
  const membrane = centreOf(axis, jump - 0.5);
  const room = Math.min(membrane - axis.from, axis.to - membrane);
  if (
    end <= start ||
    end - start > room * (1 + 1e-9) ||
    sides.some(({ kind, driven }) => kind === "periodic" || driven)
  )
    return [];

  return Object.entries({ inviscid: inviscidTube(d, left, right), ballistic: ballisticTube(d, left, right) }).map(
    ([name, solution]) => {
      const output =
        (of: (state: Fluid) => number): Profile =>
        (x, _y, _z, t) =>
          of(solution((x - membrane) / (t - start)));
      const outputs = {
        density: output((s) => s.density),
        pressure: output((s) => s.pressure),
        ux: output((s) => s.ux),
        energyDensity: output((s) => d * s.pressure),
      };
      return {
        name,
        outputs: {
          ...outputs,
          ...(options.statistics === "boltzmann" && { temperature: output((s) => s.pressure / s.density) }),
        },
      };
    },
  );
}

function bjorken(options: JuttnerOptions, problem: Problem, end: number): Reference[] {
  const { start, parameters } = problem;
  const { density, pressure } = initialAt(options, problem, 0, 3);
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
