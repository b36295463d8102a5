/** What a case adds to its model's equation. These are trees, in px, py, pz, the place, t, the parameters and the state. */
import type { TimeStepRule } from "../../runtime/description.js";
import { InputError } from "../../runtime/errors.js";
import { MOMENTA, namesIn, NODAL, numeral, treeOf, variable } from "../algebra/formula-trees.js";
import type { Formula } from "../algebra/formula.js";
import { range } from "../algebra/lists.js";
import { Symmetry } from "./kinetic/symmetry.js";
import type { KineticSystem } from "./system.js";

export interface Additions {
  /** Of momentum. The formulas have no later components. */
  readonly dimensions: number;
  readonly energy: Formula;
  /** One for each dimension, unless there is none. */
  readonly force?: readonly Formula[];
  /** The distribution at the start. */
  readonly f?: Formula;
  /** Those that are formulas in the state. */
  readonly parameters: Readonly<Record<string, Formula>>;
  /** Whether anything that is observed needs f at each node. */
  readonly readsF: boolean;
  readonly isMapped: boolean;
}

export const NO_ADDITIONS: Additions = {
  dimensions: 0,
  energy: numeral(0),
  parameters: {},
  readsF: false,
  isMapped: false,
};

export const needNodes = ({ force, f, readsF }: Additions): boolean => Boolean(force ?? f ?? readsF);

/** The additions as an equation of their own, without collisions. Its nodes are those of a built-in model, which stand for this weight. */
export function bareSystem(
  { dimensions, energy, force, f }: Additions,
  weight: Formula = treeOf("exp(-E)", { E: energy }),
): KineticSystem {
  const names = [...(force ?? []), f ?? energy].flatMap(namesIn).filter((name) => !NODAL.includes(name));
  return {
    state: {},
    parameters: Object.fromEntries(names.map((name, n) => [name, 0.7 / (1 + 0.1 * n)])),
    outputs: {},
    names: new Map(),
    axes: 0,
    refuse(_, message) {
      throw new InputError(message);
    },
    dimensions,
    energy,
    velocity: [],
    weight,
    isRadial: true,
    equilibrium: numeral(1),
    initial: f,
    terms: [],
    force: force ?? range(dimensions).map(() => numeral(0)),
  };
}

/** The axes that they let the gas move along. A flow along x alone must be the same all round it. */
export function velocitiesFor(additions: Additions): number {
  if (!additions.force && !additions.f) return 1;
  const symmetry = new Symmetry(
    bareSystem(
      additions,
      treeOf("exp(-px^2 - py^2 - pz^2)", Object.fromEntries(MOMENTA.map((name) => [name, variable(name)]))),
    ),
  );
  return range(additions.dimensions + 1).findIndex((count) => {
    const reduced = count > 0 && symmetry.reduced(count);
    return reduced && (additions.dimensions - count < 2 || reduced.isAxial);
  });
}

/** A force shortens the step by an amount that only the kernels know. */
export function underForce(rule: TimeStepRule, { force }: Additions): TimeStepRule {
  return force && rule.kind === "courant" ? { ...rule, kind: "paced" } : rule;
}
