/** Walks a list forwards, with what still holds: the results of earlier kernels, and the ghosts of the solution. */
import type { Action } from "../../runtime/description.js";
import type { Kernel } from "../ir/expression.js";
import { axesOf, footprintOf, overlap } from "./footprint.js";
import type { Grid, Placed } from "./halos.js";
import { isKernel, isMark, kernelOf, type Stage } from "./stage.js";

/** Leaves out a kernel whose last run still holds, since neither the time nor anything that it touches has changed. */
export function withoutReruns(stages: readonly Stage[]): Stage[] {
  let holding: Kernel[] = [];
  let time: number | undefined;
  return stages.filter((stage) => {
    if (isMark(stage, "clock") && stage.fraction === time) return true;
    if (isMark(stage, "clock")) time = stage.fraction;
    if (isKernel(stage) && holding.includes(stage)) return false;
    const kernel = isMark(stage, "pace") ? stage.kernel : stage;
    if (!isKernel(kernel)) holding = [];
    else {
      const spoils = (other: Kernel): boolean => {
        const { reads, writes } = footprintOf(other);
        const touched = other === kernel ? reads : [...reads, ...writes];
        return footprintOf(kernel).writes.some((write) => touched.some((touch) => overlap(touch, write)));
      };
      holding = [...holding, kernel].filter((other) => !spoils(other));
    }
    return true;
  });
}

/** Stands among the axes whose ghosts are filled, if the corners between them are too. */
const CORNERS = -1;

/** Fills ghosts just before they are read, if the solution has changed since they were last filled. */
export function actionsOf(grid: Grid, stages: readonly Placed[]): Action[] {
  const everywhere = [CORNERS, 0, 1, 2];
  let filled: number[] = [];

  const fillsFor = ({ reads }: Placed): Action[] => {
    const arms = reads.filter(({ field }) => field === grid.solution).map(({ reach }) => axesOf(reach));
    if (arms.some((axes) => axes.length > 1) && !filled.includes(CORNERS)) {
      filled = everywhere;
      return [{ kind: "ghosts" }];
    }
    // Those along x come last, because the vectors that fill the others may run on into them.
    return [2, 1, 0].flatMap((axis): Action[] => {
      if (filled.includes(axis) || !arms.flat().includes(axis)) return [];
      filled = [axis, ...filled.filter((other) => other > 0)];
      return [{ kind: "ghosts", axis, bare: true }];
    });
  };

  return stages.flatMap((placed) => {
    const actions = [...fillsFor(placed), ...sweepsOf(grid, placed)];
    const { stage } = placed;
    const kernel = isMark(stage, "share") ? undefined : kernelOf(stage);
    if (isMark(stage, "ghosts")) filled = stage.axis === undefined ? everywhere : [stage.axis];
    if (isMark(stage, "repeat") || (kernel && footprintOf(kernel).writes.some(({ field }) => field === grid.solution)))
      filled = [];
    return actions;
  });
}

function sweepsOf(grid: Grid, { stage, halos, inner }: Placed): Action[] {
  if (isKernel(stage))
    return halos.map((halo) => ({ kind: "run", kernel: stage.name, ...(axesOf(halo).length > 0 && { halo }) }));
  if (stage.kind === "repeat") {
    const { kind, kernel, most, flag } = stage;
    return [{ kind, kernel: kernel.name, actions: actionsOf(grid, inner), most, flag }];
  }
  return ["kernel" in stage ? { ...stage, kernel: stage.kernel.name } : stage];
}
