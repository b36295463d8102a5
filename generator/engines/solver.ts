/** A whole derivation from its parts: how a cell starts, what is observed of it, its boundaries and its step. */
import type { Scheme, Signature } from "../../runtime/description.js";
import type { Operand } from "../ir/build.js";
import type { Constant, Kernel, Statement } from "../ir/expression.js";
import { Mesh } from "../numerics/geometry/mesh.js";
import { type Outline, plan } from "../plan/plan.js";
import type { Rules } from "../plan/stage.js";
import { PhaseSpace } from "./kinetic/phase-space.js";
import { report } from "./state.js";

export interface Derivation extends Scheme {
  /** What the formulas of a case build on. */
  readonly observed?: Pick<Observed, "values" | "volume">;
  phaseSpace?(): PhaseSpace;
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

export interface Observed {
  /** Every output and the density of every total. */
  readonly values: Readonly<Record<string, Operand>>;
  /** Where a total has the name of an output, and another value. */
  readonly totals?: Readonly<Record<string, Operand>>;
  /** What must hold, and what fills the scratch arrays that the rest reads. */
  readonly checks: readonly Statement[];
  readonly gauges?: readonly Statement[];
  /** That of the cell over dx dy dz, if not the mesh's. */
  readonly volume?: Operand;
}

type Stated = "step" | "beforeLoads" | "beforeOutputs" | "alternate" | "incoming" | "bodies";

export interface Parts
  extends
    Pick<Outline, Stated>,
    Partial<Pick<Derivation, "facts" | "kernels" | "unfused" | "extras" | "fields" | "solution" | "phaseSpace">> {
  /** Those of the solution, which is `f` unless named. */
  readonly components: number;
  /** Turns the inputs into the solution. */
  readonly initial: readonly Statement[];
  readonly observed: Observed;
  /** Unless they are among these, an `outflow` has no gradient and an `inflow` holds what a cell starts with. */
  readonly boundaries?: Rules;
  readonly mesh?: Mesh;
  /** Whether starting and observing are so much of the work that they should be quick to run, rather than to compile. */
  readonly often?: boolean;
}

export function assemble(signature: Signature, parts: Parts): Derivation {
  const { components, initial, observed, boundaries, mesh, often = false, solution = "f", ...rest } = parts;
  const { checks, gauges = [], values, totals, volume = mesh?.volume() } = observed;
  const usual: Rules = { outflow: { kind: "copy" }, inflow: { kind: "fill", kernel: "initialise" } };
  const rules = {
    ...Object.fromEntries(Object.entries(usual).filter(([kind]) => kind in signature.boundaries)),
    ...boundaries,
  };
  const ofSides = new Set<Kernel>();
  const byName = (_: string, value: unknown): unknown =>
    value instanceof Object && "body" in value ? (ofSides.add(value as Kernel), (value as Kernel).name) : value;
  const boundaryRules = JSON.parse(JSON.stringify(rules, byName)) as Scheme["boundaryRules"];
  // A vector would run on from the ghosts into the cells.
  const singleLane = Object.values(rules).some((rule) => rule.kind === "fill" && rule.kernel === "initialise");
  const body = [...checks, ...report(signature, values, volume, totals), ...gauges];
  return plan(signature, {
    facts: [],
    ...rest,
    observed: { values, volume },
    kernels: [
      ...(mesh?.kernels ?? []),
      ...(rest.kernels ?? []),
      { name: "initialise", purpose: "The solution in the given state.", singleLane, seldom: !often, body: initial },
      { name: "observe", purpose: "The outputs and the totals of the solution.", seldom: !often, body },
      ...ofSides,
    ],
    fields: { [solution]: components, ...rest.fields, ...mesh?.fields },
    solution,
    boundaryRules,
  });
}
