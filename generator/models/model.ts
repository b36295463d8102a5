/** What a model is. Only `derive` is costly, so a case can be checked, and a cached solver found, without it. */
import type { Scheme, Signature } from "../../runtime/description.js";
import type { Problem, Setup } from "../../runtime/setup.js";
import type { Auditor } from "../audit/auditor.js";
import type { Evidence } from "../audit/evidence.js";
import type { Reference } from "../exact/reference.js";
import type { Constant, Kernel } from "../ir/expression.js";
import type { Option, Options } from "./options.js";

export interface Derivation extends Scheme {
  /** Facts to list even where no kernel uses them. Those that kernels use are found by themselves. */
  readonly facts: readonly Constant[];
  /** With `initialise` and `observe`. */
  readonly kernels: readonly Kernel[];
  /**
   * Forbids C to fuse a product with a sum. A fused a b + c d rounds one product and not the other, so a flow would lose its
   * symmetry between the axes, and an unstable one would blow that up.
   */
  readonly unfused?: boolean;
  /** Kernels that stepping does not need. A run does not spend time on compiling them. */
  readonly extras?: { readonly kernels: readonly Kernel[]; readonly fields: Readonly<Record<string, number>> };
}

export type { Reference };

export interface Model<O extends Options = Options> {
  readonly name: string;
  readonly summary: string;
  readonly units: string;
  /** Whether its signature has `nodes`, so that the formulas of a case know vx and vy. */
  readonly nodal?: boolean;
  /** Whether it has names such as `gamma1` and `gamma2`, which a case may give as a list. */
  readonly numbered?: boolean;
  /** In an order in which each default needs only the options before it. */
  readonly options: readonly Option<O>[];
  /** @throws InputError for options that do not go together. */
  signature(options: O): Signature;
  /** The options that a case implies, such as the number of axes. Those that the user sets take precedence. */
  specialise?(setup: Setup, given: Options): Partial<O>;
  derive(options: O): Derivation | Promise<Derivation>;
  /** Checks the facts by other routes than `derive`, and gives states for the audit and the generated tests to try. */
  evidence?(options: O, auditor: Auditor): Evidence | Promise<Evidence>;
  references?(options: O, problem: Problem, end: number): Reference[];
  /** @throws InputError for a case that passes the checks of the signature, but cannot run. */
  check?(options: O, problem: Problem): void;
  /** Doubts about a case that is valid. */
  warnings?(options: O, problem: Problem, setup: Setup): string[];
}
