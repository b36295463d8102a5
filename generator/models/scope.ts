/** What the formulas of a case can say to a model. */
import { treeOf } from "../algebra/formula-trees.js";
import type { Formula } from "../algebra/formula.js";
import type { Additions } from "../engines/additions.js";
import { sizeIn } from "../engines/kinetic/properties.js";
import type { Options } from "./options.js";

export interface Scope<O extends Options = Options, Extended = never> {
  /** Whether it takes a force, and whether it has f at nodes to take and give. A text says why not. */
  readonly force?: true | string;
  readonly distribution?: true | string;
  /** The parameters that may be formulas in the state, and the names that those may use. */
  readonly relaxations?: readonly string[];
  readonly state?: readonly string[];
  /** Named formulas that may have the state in them. */
  readonly named?: readonly string[];
  vocabulary?(options: O): Vocabulary;
  /** The model with the additions in its equation. */
  with?(additions: Additions): Extended;
}

export interface Vocabulary {
  /** Of momentum. */
  readonly dimensions: number;
  readonly energy: Formula;
  /** Further named formulas. */
  readonly names?: Readonly<Record<string, Formula>>;
  /** What the momentum's names mean in a relaxation time, if it may use any. */
  readonly inRates?: Readonly<Record<string, Formula>>;
}

export const THERMAL_STATE: readonly string[] = ["density", "temperature", "pressure"];

/** A slow gas of unit mass. */
export const newtonian = (dimensions: number): Vocabulary => ({
  dimensions,
  energy: treeOf("p^2 / 2", { p: sizeIn(dimensions) }),
});

export const ON_A_LATTICE = "a lattice holds its few populations only just after their collision";
