/** A step is a list of stages: kernels, in the order in which data flows through them, and a few marks between those. */
import type { Action, BoundaryRule } from "../../runtime/description.js";
import type { Kernel } from "../ir/expression.js";

/** The actions that name no kernel stand in a list as they are. */
type Mark = Extract<Action, { kind: "clock" | "ghosts" | "faces" | "loads" }>;

type Calling<Kind> = Omit<Extract<Action, { kind: Kind }>, "kernel" | "actions"> & { readonly kernel: Kernel };

export type Repeat = Calling<"repeat"> & { readonly stages: readonly Stage[] };

export type Stage = Kernel | Mark | Calling<"pace"> | Calling<"share"> | Repeat;

type WithKernels<Rule> = {
  readonly [Key in keyof Rule]: Key extends "kernel" | "amend"
    ? Kernel | "initialise"
    : Key extends "kernels" | "notes" | "still" | "faces" | "loads"
      ? readonly Kernel[]
      : Rule[Key];
};

/** The rules of boundaries, with kernels in place of their names. */
export type Rules = Readonly<Record<string, WithKernels<BoundaryRule>>>;

export const isKernel = (stage: Stage): stage is Kernel => "body" in stage;

export const kernelOf = (stage: Stage): Kernel | undefined =>
  isKernel(stage) ? stage : "kernel" in stage ? stage.kernel : undefined;

export const isMark = <Kind extends string>(stage: Stage, kind: Kind): stage is Extract<Stage, { kind: Kind }> =>
  !isKernel(stage) && stage.kind === kind;

/** With those within a `repeat`. */
export const everyStage = (stages: readonly Stage[]): Stage[] =>
  stages.flatMap((stage) => (isMark(stage, "repeat") ? [stage, ...everyStage(stage.stages)] : [stage]));

/** The stages after it see the time at this fraction of the step, and the length that a `pace` before it has chosen. */
export const clock = (fraction: number): Stage => ({ kind: "clock", fraction });

/** The boundaries of an axis replace what has been worked out for their faces. */
export const faces = (axis: number): Stage => ({ kind: "faces", axis });
