/** The exact solution of a shock tube. Each side keeps its composition, and so is one ideal gas with an index of its own. */
import type { Problem } from "../../../runtime/setup.js";
import { gammaLaw, solveRiemann } from "../../exact/relativistic-riemann.js";
import { tubeReference, valueAt } from "../../exact/tubes.js";
import type { Reference } from "../model.js";
import { bySpecies, type MixtureOptions, numbersOf } from "./options.js";

const total = (values: readonly number[]): number => values.reduce((a, b) => a + b);

export function references(options: MixtureOptions, problem: Problem, end: number): Reference[] {
  if (options.merging) return [];
  const numbers = numbersOf(options);
  const [gammas, heats] = ["gamma", "cv"].map((stem) =>
    numbers.map((k) => valueAt(problem.parameters, `${stem}${k}`, [], end)),
  );
  return tubeReference("inviscid", problem, end, (membrane) => {
    const [left, right] = [membrane.left, membrane.right].map((value) => {
      const densities = numbers.map((k) => value(`density${k}`));
      const [density, capacities] = [total(densities), densities.map((part, k) => part * heats[k])];
      return {
        state: { density, pressure: value("pressure"), ux: value("ux"), uy: value("uy") || 0, uz: value("uz") || 0 },
        shares: densities.map((part) => part / density),
        gamma: total(capacities.map((capacity, k) => capacity * gammas[k])) / total(capacities),
      };
    });
    const solution = solveRiemann(left.state, right.state, gammaLaw(left.gamma), gammaLaw(right.gamma));
    if (!solution) return undefined;
    const at = (speed: number): Record<string, number> => {
      const { density, pressure, ux, uy, uz } = solution.at(speed);
      const { shares, gamma } = speed < solution.stars[0].ux ? left : right;
      const densities = shares.map((share) => share * density);
      const moving = Object.fromEntries(Object.entries({ ux, uy, uz }).slice(0, options.velocities));
      return { density, pressure, ...moving, ...bySpecies("density", densities), gamma };
    };
    return { reach: Math.max(...solution.speeds.map(Math.abs)), at };
  });
}
