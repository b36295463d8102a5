/**
 * Only the solution has its ghosts filled. Any other field is worked out among the ghosts too, as far as later stages read it.
 * So the list is walked backwards, with what is still wanted from beyond the grid.
 */
import type { Halo } from "../../runtime/description.js";
import { range } from "../algebra/lists.js";
import type { Kernel } from "../ir/expression.js";
import { axesOf, footprintOf, overlap, type Touch } from "./footprint.js";
import { isKernel, isMark, kernelOf, type Stage } from "./stage.js";

/** A stage, with the ghosts that it sweeps beside the cells, and all that it then reads. */
export interface Placed {
  readonly stage: Stage;
  /** One for each sweep. Arms along two axes are swept by themselves, unless the corners between them are wanted too. */
  readonly halos: readonly Halo[];
  readonly reads: readonly Touch[];
  /** Those of a `repeat`. */
  readonly inner: readonly Placed[];
}

export interface Grid {
  readonly axes: number;
  readonly solution: string;
  /** What the boundaries read for a mark. */
  readsAt(stage: Stage): readonly Touch[];
}

const combined = (a: Halo, b: Halo, how: (x: number, y: number) => number): Halo =>
  a.map(([below, above], axis) => [how(below, b[axis][0]), how(above, b[axis][1])]);

/** The fewest boxes that hold all of these, and no corner that none of them has. */
function boxesAround(reaches: readonly Halo[]): Halo[] {
  const boxes: Halo[] = [];
  for (const reach of reaches.toSorted((a, b) => axesOf(b).length - axesOf(a).length)) {
    const n = boxes.findIndex((box) => axesOf(reach).every((axis) => axesOf(box).includes(axis)));
    if (n < 0) boxes.push(reach);
    else boxes[n] = combined(boxes[n], reach, Math.max);
  }
  return boxes;
}

/** A sweep in order finds what it has stored itself, and the ghosts of that stay as they are. */
function readsOf(kernel: Kernel): readonly Touch[] {
  const { reads, writes } = footprintOf(kernel);
  return kernel.inOrder ? reads.filter((read) => !writes.some((write) => overlap(read, write))) : reads;
}

function without(wanted: Touch, writes: readonly Touch[]): Touch {
  const written = writes.filter(({ field }) => field === wanted.field);
  const left = [...wanted.components].filter((n) => !written.some(({ components }) => components.has(n)));
  return { ...wanted, components: new Set(left) };
}

/** @param after What is read once they have all run. */
export function withHalos(
  grid: Grid,
  stages: readonly Stage[],
  after: readonly Touch[],
): { placed: Placed[]; wanted: Touch[] } {
  const none: Halo = range(grid.axes).map(() => [0, 0]);
  const swept = (touches: readonly Touch[], halo: Halo): Touch[] =>
    touches.map((touch) => ({ ...touch, reach: combined(halo, touch.reach, (x, y) => x + y) }));
  const beyondTheGrid = (touches: readonly Touch[]): Touch[] =>
    touches.filter(
      ({ field, reach, components }) => field !== grid.solution && axesOf(reach).length > 0 && components.size > 0,
    );

  const placed: Placed[] = [];
  let wanted = beyondTheGrid(swept(after, none));
  for (const stage of stages.toReversed()) {
    const kernel = isMark(stage, "share") ? undefined : kernelOf(stage);
    const writes = kernel ? footprintOf(kernel).writes : [];
    const served = wanted.filter((touch) => writes.some((write) => overlap(touch, write)));
    const halos = boxesAround([none, ...served.map(({ reach }) => reach)]);
    const reads = halos.flatMap((halo) => swept(kernel ? readsOf(kernel) : grid.readsAt(stage), halo));
    if (kernel && served.length > 0 && !(isKernel(stage) && canSweepGhosts(kernel, grid))) {
      const reason = "a kernel that counts, writes the solution or sweeps in order cannot work it out among the ghosts";
      throw new Error(`${kernel.name} writes ${served[0].field}, which is read in other cells, but ${reason}`);
    }
    wanted = beyondTheGrid([...wanted.map((touch) => without(touch, writes)), ...reads]);
    let inner: Placed[] = [];
    if (isMark(stage, "repeat")) {
      // A round may be followed by another, and there may be none.
      wanted = [...wanted, ...withHalos(grid, stage.stages, wanted).wanted];
      inner = withHalos(grid, stage.stages, wanted).placed;
    }
    placed.unshift({ stage, halos, reads, inner });
  }
  return { placed, wanted };
}

const canSweepGhosts = (kernel: Kernel, { solution }: Grid): boolean =>
  !kernel.inOrder && !footprintOf(kernel).counts && footprintOf(kernel).writes.every(({ field }) => field !== solution);
