/** Each flux of each fluid model against its exact solver. It is right, or it stops and says what to do. */
import { expect, test } from "vitest";
import { range } from "../generator/algebra/lists.js";
import { METHODS } from "../generator/models/relativistic-euler/options.js";
import { InputError, StateError } from "../index.js";
import { quantumProblem, radialProblem, relativisticProblem } from "./support/riemann.js";
import { leading } from "./support/tools.js";

const DRAWS = leading(6, range(60));
const BACKEND = leading(1, ["wasm", "auto"]).at(-1);
const CELLS = 100;
/** Three cells. A larger error must halve on a finer grid, and one that is wrong in kind does not. */
const CLOSE = 3 / CELLS;
const ADVICE = /; (take|lower|raise|leave) /;

const relativistic = (model, gas, options, more) => ({
  draw: relativisticProblem,
  model,
  options,
  gas,
  parameters: typeof gas === "number" ? { [model === "relativistic-mixture" ? "gamma1" : "gamma"]: gas } : {},
  ...more,
});
const euler = (gas, options, more) => {
  const fastest = METHODS[options.flux].rounding ? 2000 : 1e6;
  const stopping = options.flux === "hlle" ? 0 : undefined;
  return relativistic("relativistic-euler", gas, options, { fastest, stopping, ...more });
};
const mhd = (options, chi) =>
  relativistic("relativistic-mhd", 2, options, { isMagnetised: true, fastest: 1e3, parameters: { gamma: 2, ...chi } });
const quantum = (options) => ({ draw: quantumProblem, model: "quantum-euler", options });
const radial = (options) => ({ draw: radialProblem, model: "ultrarelativistic-radial", options });

const FLUXES = [
  euler(4 / 3, { flux: "hlle" }),
  euler("synge", { flux: "beam", eos: "synge" }, { fastest: 2000 }),
  euler("synge", { flux: "simplified-bgk" }),
  euler("synge", { flux: "bgk" }),
  euler(2, { flux: "grp" }, { fastest: 1e3 }),
  mhd({ flux: "central" }),
  mhd({ flux: "kinetic" }),
  relativistic("relativistic-mixture", 4 / 3, {}),
  relativistic("ultrarelativistic", "massless", {}),
  radial({ dimensions: 2 }),
  quantum({ flux: "kfvs", statistics: "fermi" }),
  quantum({ flux: "beam", statistics: "bose" }),
];

const VARIANTS = [
  ...[1.1, 5 / 3, 2].map((gamma) => euler(gamma, { flux: "hlle" })),
  euler("synge", { flux: "hlle", eos: "synge" }),
  ...["van-leer", "minmod", "none"].map((limiter) => euler(4 / 3, { flux: "hlle", limiter })),
  ...["upwind", "tvd2", "eno2", "eno3", "eno3-printed"].map((transport) => euler(1.4, { flux: "beam", transport })),
  ...["minmod", "none"].flatMap((limiter) =>
    ["simplified-bgk", "bgk"].map((flux) => euler("synge", { flux, limiter })),
  ),
  ...[{}, { reconstruction: "primitive" }, { update: "adaptive" }].map((own) => euler(4 / 3, { flux: "grp", ...own })),
  ...["hlle", "beam", "grp"].map((flux) => euler(1.4, { flux }, { isSheared: true, fastest: 2000 })),
  euler("synge", { flux: "simplified-bgk" }, { isSheared: true }),
  ...[0, 0.3, 1].map((chi) => mhd({ flux: "kinetic" }, { chi })),
  mhd({ flux: "kinetic", slopes: "primitive" }),
  ...["central", "kinetic"].flatMap((flux) => [
    mhd({ flux, order: 1 }),
    relativistic("relativistic-mhd", 4 / 3, { flux }),
    relativistic("relativistic-mhd", "massless", { flux, eos: "ultrarelativistic" }),
  ]),
  relativistic("relativistic-mixture", 4 / 3, { order: 1 }),
  ...[{ order: 1 }, { correction: "none" }].map((options) => relativistic("ultrarelativistic", "massless", options)),
  relativistic("ultrarelativistic", "massless", { correction: "antidiffusive" }, { stopping: 0.6 }),
  radial({ dimensions: 3 }),
  ...["kfvs", "beam"].flatMap((flux) => [
    ...["weno5", "weno3", "eno3", "eno2", "tvd2", "upwind"].map((transport) => quantum({ flux, transport })),
    ...[1, 2].map((dimensions) => quantum({ flux, dimensions, statistics: dimensions === 1 ? "bose" : "fermi" })),
  ]),
];

const titleOf = ({ model, options, parameters, isSheared }) =>
  `${model} with ${JSON.stringify({ ...options, ...parameters, isSheared })}`;

test.each(leading(FLUXES.length, [...FLUXES, ...VARIANTS]).map((scheme) => [titleOf(scheme), scheme]))(
  "%s solves drawn Riemann problems",
  async (_, scheme) => {
    const problems = DRAWS.flatMap((draw) => scheme.draw(scheme, draw, BACKEND) ?? []);
    const wrong = [];
    const stops = [];
    for (const { told, errorOn } of problems) {
      try {
        const error = await errorOn(CELLS);
        const hasHalved = async (finer) => (await errorOn(finer * CELLS)) < error / 2;
        if (!(error < CLOSE || (await hasHalved(4)) || (await hasHalved(16)))) wrong.push(`${told}: ${error}`);
      } catch (error) {
        if (!(error instanceof StateError || error instanceof InputError)) throw error;
        stops.push(`${told}: ${error.message}`);
      }
    }
    expect(wrong).toEqual([]);
    expect(stops.filter((message) => !ADVICE.test(message))).toEqual([]);
    expect(stops.length, stops.join("\n")).toBeLessThanOrEqual(Math.ceil((scheme.stopping ?? 0.1) * problems.length));
    expect(problems.length).toBeGreaterThan(DRAWS.length / 3);
  },
);
