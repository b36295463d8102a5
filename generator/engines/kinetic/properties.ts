/** What a kinetic system conserves and how its nodes are counted, which a signature needs before anything is derived. */
import { AXIS_NAMES } from "../../../runtime/slab.js";
import {
  combined,
  derivative,
  isNumeral,
  MOMENTA,
  namesIn,
  numeral,
  sumOf,
  variable,
} from "../../algebra/formula-trees.js";
import type { Formula } from "../../algebra/formula.js";
import type { KineticSystem } from "../system.js";
import { type Reduced, Symmetry } from "./symmetry.js";

/** The size of the momentum. */
export const sizeIn = (dimensions: number): Formula =>
  combined("sqrt", sumOf(MOMENTA.slice(0, dimensions).map((name) => combined("pow", variable(name), numeral(2)))));

/** The options that count nodes. */
export const countsOf = (isRadial: boolean, dimensions: number): string[] =>
  (isRadial ? ["radial", "directions", "azimuths"] : [...AXIS_NAMES]).slice(0, dimensions);

/** The terms that conserve what term k does. A ψ that depends on a term's state is that term's alone. */
export function termsConserving(system: KineticSystem, symmetry: Symmetry, psi: Formula, k: number): number[] {
  if (namesIn(psi).some((name) => Object.hasOwn(system.state, name))) return [k];
  return system.terms.flatMap(({ conserves }, l) =>
    l === k || conserves.some((other) => symmetry.areSame(psi, other)) ? l : [],
  );
}

/** The quantities that every term conserves, under the names of their totals. */
export function totalsOf(system: KineticSystem, symmetry: Symmetry): Record<string, Formula> {
  const usual = [
    ["particles", numeral(1)],
    ["energy", system.energy],
    ...MOMENTA.map((name, axis) => [`momentum${"XYZ"[axis]}`, variable(name)] as const),
  ] as const;
  const entries = system.terms[0].conserves.flatMap((psi, n) => {
    const isOfState = namesIn(psi).some((name) => Object.hasOwn(system.state, name));
    if (isOfState || termsConserving(system, symmetry, psi, 0).length < system.terms.length) return [];
    return [[usual.find(([, own]) => symmetry.areSame(psi, own))?.[0] ?? `conserved${n + 1}`, psi]];
  });
  return Object.fromEntries(entries);
}

/** The options whose nodes are gauged: for how they sum the equilibrium, and for the finest pattern that the flow puts on them. */
export function gaugedOf(
  system: KineticSystem,
  symmetry: Symmetry,
  { isAxial }: Reduced,
): Record<"miss" | "detail", string[]> {
  const { isRadial, dimensions, velocity, force } = system;
  const miss = countsOf(isRadial, dimensions).slice(0, isAxial ? 2 : 3);
  // Shells that all move alike cannot drift apart.
  const along = MOMENTA.slice(0, dimensions).map((name) =>
    combined("*", variable(name), derivative(velocity[0], name)),
  );
  const areAlike =
    force.every((part) => isNumeral(part, 0)) &&
    symmetry.vanishes([...along, velocity[0], combined("-", numeral(0), velocity[0])]);
  return { miss, detail: miss.filter((option) => option !== "radial" || !areAlike) };
}
