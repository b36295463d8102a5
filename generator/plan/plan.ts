/** From lists of stages to the actions, kernels and fields of a scheme. */
import type { Action, Halo, Scheme, Signature } from "../../runtime/description.js";
import type { Kernel } from "../ir/expression.js";
import { axesOf, footprintOf, overlap, type Touch } from "./footprint.js";
import { type Grid, type Placed, withHalos } from "./halos.js";
import { actionsOf, withoutReruns } from "./order.js";
import { everyStage, isMark, kernelOf, type Stage } from "./stage.js";

type Lists = "step" | "beforeLoads" | "beforeOutputs";

/** A scheme with stages in place of actions. */
export interface Outline extends Omit<Scheme, Lists> {
  /** Those that are no stage: `initialise`, `observe`, and those of the boundaries and the mesh. */
  readonly kernels: readonly Kernel[];
  /** The solution, and any other that no stage writes. */
  readonly fields: Scheme["fields"];
  readonly step: readonly Stage[];
  readonly beforeLoads?: readonly Stage[];
  readonly beforeOutputs?: readonly Stage[];
}

/** Whatever else the outline has, such as a derivation's facts, is handed on. */
export function plan<Given extends Outline>(signature: Signature, outline: Given): Omit<Given, Lists> & Scheme {
  const { step, beforeLoads = [], beforeOutputs = [] } = outline;
  const stages = everyStage([...step, ...beforeLoads, ...beforeOutputs]);
  const staged = [...new Set(stages.flatMap((stage) => kernelOf(stage) ?? []))];
  const sweeping = staged.filter(
    (kernel) => !stages.some((stage) => isMark(stage, "share") && stage.kernel === kernel),
  );
  sweeping.forEach((kernel) => checkStage(kernel, staged));
  const scratch = fieldsOf(sweeping, outline);
  const written = sweeping.flatMap((kernel) => footprintOf(kernel).writes);
  const grid = gridOf(signature, outline);

  const scheduled = (list: readonly Stage[], after: readonly Touch[] = []): Action[] => {
    const { placed, wanted } = withHalos(grid, withoutReruns(list), after);
    // What no stage ever writes stays 0.
    const early = wanted.find((touch) => touch.field in scratch && written.some((write) => overlap(touch, write)));
    if (early) throw new Error(`${early.field} is read in other cells before a stage has written it`);
    placed.forEach((stage) => checkReach(signature, stage));
    return actionsOf(grid, placed);
  };
  const measures = beforeLoads.some((stage) => isMark(stage, "loads")) ? [] : grid.readsAt({ kind: "loads" });
  const observes = outline.kernels.flatMap((kernel) => (kernel.name === "observe" ? footprintOf(kernel).reads : []));
  return {
    ...outline,
    kernels: [...outline.kernels, ...staged],
    fields: { ...outline.fields, ...scratch },
    step: scheduled(step),
    beforeLoads: outline.beforeLoads && scheduled(beforeLoads, measures),
    beforeOutputs: outline.beforeOutputs && scheduled(beforeOutputs, observes),
  };
}

/** Those that only stages write, each with as many components as are touched. */
function fieldsOf(kernels: readonly Kernel[], { fields, alternate }: Outline): Record<string, number> {
  const footprints = kernels.map(footprintOf);
  const written = new Set(footprints.flatMap(({ writes }) => writes.map(({ field }) => field)));
  const sizes: Record<string, number> = {};
  for (const { field, components } of footprints.flatMap(({ reads, writes }) => [...writes, ...reads])) {
    if (!written.has(field) || field in fields || field === alternate) continue;
    for (const component of components) sizes[field] = Math.max(sizes[field] ?? 0, component + 1);
  }
  return sizes;
}

function gridOf({ axes }: Signature, { solution, kernels, boundaryRules }: Outline): Grid {
  /** The kernel of a side sweeps the outermost cells, so what it reads inwards lies on the grid. */
  const readsOnSide = (name: string, side: number): Touch[] =>
    footprintOf(kernels.find((kernel) => kernel.name === name) as Kernel).reads.map((touch) => {
      const [below, above] = touch.reach[side >> 1];
      const reach: Halo = touch.reach.with(side >> 1, side % 2 === 0 ? [below, 0] : [0, above]);
      return { ...touch, reach };
    });
  const readsAt = (stage: Stage): Touch[] =>
    isMark(stage, "faces") || isMark(stage, "loads")
      ? Object.values(boundaryRules)
          .flatMap((rule) => [
            ...((stage.kind === "loads" ? rule.loads : rule.kind === "link" ? rule.faces : []) ?? []).entries(),
          ])
          .flatMap(([side, name]) => (side >> 1 === (stage.axis ?? side >> 1) ? readsOnSide(name, side) : []))
      : [];
  return { axes, solution, readsAt };
}

function checkStage(kernel: Kernel, all: readonly Kernel[]): void {
  const { name, inOrder } = kernel;
  const { reads, writes } = footprintOf(kernel);
  const isElsewhere = ({ reach }: Touch): boolean => axesOf(reach).length > 0;
  if (all.some((other) => other !== kernel && other.name === name)) throw new Error(`two kernels are called ${name}`);
  const pushed = writes.find(isElsewhere);
  if (pushed) throw new Error(`${name} stores ${pushed.field} in another cell; let that cell load it instead`);
  const raced = reads.find((read) => isElsewhere(read) && writes.some((write) => overlap(read, write)));
  if (raced && !inOrder)
    throw new Error(`${name} reads ${raced.field} in other cells while it writes it; store to another field first`);
}

/** A signature gives its ghosts before anything is derived, so that a case can be checked at once. Here it is held to them. */
function checkReach(signature: Signature, { stage, reads, inner }: Placed): void {
  inner.forEach((placed) => checkReach(signature, placed));
  for (const { field, reach } of reads) {
    const layers = Math.max(0, ...reach.flat());
    if (layers <= signature.ghosts) continue;
    const reader = kernelOf(stage)?.name ?? "a boundary";
    throw new Error(
      `${reader} reads ${field} in ${layers} layers of ghosts, but the signature has ${signature.ghosts}`,
    );
  }
}
