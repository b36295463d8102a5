/** What a model is. Only `derive` is costly, so a case can be checked, and a cached solver found, without it. */
import type { Signature } from "../../runtime/description.js";
import type { Problem, Setup } from "../../runtime/setup.js";
import type { Auditor } from "../audit/auditor.js";
import type { Evidence } from "../audit/evidence.js";
import type { Derivation } from "../engines/solver.js";
import type { Reference } from "../exact/reference.js";
import type { Option, Options } from "./options.js";
import type { Physics } from "./physics.js";
import type { Scope } from "./scope.js";

export type { Derivation, Reference };

export interface Model<O extends Options = Options> {
  readonly name: string;
  readonly summary: string;
  readonly units: string;
  /** Of the definitions, for a model that has a file. The cache and checkpoints know it by this. */
  readonly digest?: string;
  /** Whether its signature has `nodes`, so that the formulas of a case know vx and vy. */
  readonly nodal?: boolean;
  /** Whether it has names such as `gamma1` and `gamma2`, which a case may give as a list. */
  readonly numbered?: boolean;
  readonly scope?: Scope<O, Model<O>>;
  /** If a case may give its quantities in any units. */
  readonly physics?: Physics;
  /** In an order in which each default needs only the options before it. */
  readonly options: readonly Option<O>[];
  /** @throws InputError for options that do not go together. */
  signature(options: O): Signature;
  /** The options that a case implies, such as the number of axes. Those that the user sets take precedence. */
  specialise?(setup: Setup, given: Options): Partial<O>;
  /** @param varying The parameters that will differ from cell to cell. */
  derive(options: O, varying?: readonly string[]): Derivation | Promise<Derivation>;
  /** Checks the facts by other routes than `derive`, and gives states for the audit and the generated tests to try. */
  evidence?(options: O, auditor: Auditor): Evidence | Promise<Evidence>;
  references?(options: O, problem: Problem, end: number): Reference[];
  /** @throws InputError for a case that passes the checks of the signature, but cannot run. */
  check?(options: O, problem: Problem): void;
  /** Doubts about a case that is valid. */
  warnings?(options: O, problem: Problem, setup: Setup): string[];
}
