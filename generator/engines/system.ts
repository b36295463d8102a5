/**
 * An equation by its definitions, from which an engine derives a solver. Formulas have named ones and options written out. What is
 * left are the state, the parameters, the axes of the grid and t, and in a kinetic equation px, py, pz and f.
 */
import type { Path } from "../../runtime/errors.js";
import type { Formula } from "../algebra/formula.js";

/** The source of a system's facts. */
export const DERIVED = "derived from the definitions";

export interface System {
  /** With their defaults. */
  readonly state: Readonly<Record<string, number>>;
  readonly parameters: Readonly<Record<string, number>>;
  readonly outputs: Readonly<Record<string, Formula>>;
  /** The names of parts, for emitted code. */
  readonly names: ReadonlyMap<Formula, string>;
  /** The options and named formulas, which a case may use too. */
  readonly vocabulary?: Readonly<Record<string, Formula>>;
  readonly axes: number;
  /** @param path The keys that lead to the definition at fault. */
  refuse(path: Path, message: string): never;
}

/** rate (equilibrium - f), where the equilibrium has a state of its own. */
export interface Term {
  readonly rate: Formula;
  readonly conserves: readonly Formula[];
  readonly fixed: Readonly<Record<string, Formula>>;
  readonly path: Path;
}

/** ∂f/∂t + v·∇f + F·∂f/∂p = the sum of the terms */
export interface KineticSystem extends System {
  readonly dimensions: number;
  readonly energy: Formula;
  readonly velocity: readonly Formula[];
  readonly weight: Formula;
  /** Whether nodes lie on spheres, or else on lines along the axes. */
  readonly isRadial: boolean;
  readonly equilibrium: Formula;
  /** The distribution at the start, if that is no equilibrium. */
  readonly initial?: Formula;
  readonly terms: readonly Term[];
  readonly force: readonly Formula[];
}

/** ∂U/∂t + ∇·F = S */
export interface ConservationSystem extends System {
  readonly conserved: Readonly<Record<string, Formula>>;
  /** For each axis that the law has, which may be more than those of the grid. */
  readonly fluxes: readonly (readonly Formula[])[];
  readonly source: readonly Formula[];
  readonly admissible: readonly { readonly condition: Formula; readonly text: string }[];
}

/** The field that holds a parameter where it varies. Users' own names could be those of other fields. */
export const fieldOf = ({ parameters }: Pick<System, "parameters">, name: string): string =>
  `varying${Object.keys(parameters).indexOf(name)}`;
