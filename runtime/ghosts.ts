/**
 * Fills the solution's ghost cells, axis by axis. Each axis also covers the ghosts of those before it, which fills the
 * corners. Link rules without `corners` come last, and driven ones last of all: a moving lid then owns both of its corners.
 */
import type { Given } from "./inputs.js";
import { sewSeam } from "./mapped.js";
import type { Side } from "./setup.js";
import type { Region, Slab } from "./slab.js";
import type { Storage, Task } from "./storage.js";
import type { Messages, Parcel, Team } from "./team.js";

export interface SideTask {
  readonly axis: number;
  readonly task: Task;
}

export interface Ghosts {
  /** One task for every side and one for the exchange, on every member, whether or not it has work there. */
  readonly tasks: readonly SideTask[];
  /** Likewise, for the action `faces`. */
  readonly faces: readonly SideTask[];
  /** The values on the boundaries of this slab, which kernels read from the ghost cells of `state`. */
  readonly values: readonly (readonly [Given, Region])[];
}

const idle: Task = () => {};

/** Whether a side of the whole grid is also one of this slab. */
export function owns(slab: Slab, side: number): boolean {
  const axis = side >> 1;
  return side % 2 === 0
    ? slab.start[axis] === 0
    : slab.start[axis] + slab.interior.count[axis] === slab.axes[axis].cells;
}

/** A kernel that sweeps the outermost cells of a side, if this member has them. */
export function alongSide(storage: Storage, side: number, kernel: string | undefined, span?: Region): Task {
  const [{ slab }, axis] = [storage, side >> 1];
  return kernel && owns(slab, side)
    ? storage.kernel(kernel, slab.layers(axis, (side % 2) * (slab.interior.count[axis] - 1), 1, span))
    : idle;
}

export function bindGhosts(storage: Storage, sides: readonly Side[], team: Team): Ghosts {
  const { slab, description } = storage;
  const [tasks, faces, values]: [SideTask[], SideTask[], [Given, Region][]] = [[], [], []];
  const links: (SideTask & { driven: boolean })[] = [];

  sides.forEach(({ kind, values: given, driven }, side) => {
    const [axis, high] = [side >> 1, side % 2 === 1];
    const [count, isCut] = [slab.interior.count[axis], axis === slab.axes.length - 1 && team.size > 1];
    const owned = !isCut || (kind !== "periodic" && owns(slab, side));
    const region = ghostLayers(slab, side);
    const rule = kind === "periodic" ? undefined : description.boundaryRules[kind];
    const push = (task: Task): number => tasks.push({ axis, task });
    const copy = (source: (index: number) => number, images?: readonly number[], reversed?: number): number =>
      push(bindCopy(storage, side, source, images, reversed));

    if (isCut && !high) push(bindExchange(storage, axis, kind === "periodic", team));
    if (owned) values.push(...given.map((value): [Given, Region] => [value, region]));
    if (rule?.kind === "link") {
      if (rule.corners) push(alongSide(storage, side, rule.kernels[side], region));
      else links.push({ axis, task: alongSide(storage, side, rule.kernels[side]), driven });
      if (rule.seams) links.push({ axis, task: owned ? sewSeam(storage, side) : idle, driven });
      faces.push({ axis, task: alongSide(storage, side, rule.faces?.[side]) });
    } else if (!owned) push(idle);
    else if (!rule) copy((index) => ((index % count) + count) % count);
    else if (rule.kind === "copy") copy(() => (high ? count - 1 : 0));
    else if (rule.kind === "mirror")
      copy((index) => (high ? 2 * count : 0) - 1 - index, rule.images[axis], rule.reversed?.[axis]);
    else push(storage.kernel(rule.kernel, region));
  });
  links.sort((a, b) => Number(a.driven) - Number(b.driven));
  return { tasks: [...tasks, ...links], faces, values };
}

/** The ghosts of one side, moved inwards by `shift` cells. */
function ghostLayers(slab: Slab, side: number, shift: number = 0): Region {
  const axis = side >> 1;
  let region = slab.layers(axis, side % 2 === 1 ? slab.interior.count[axis] - shift : shift - slab.ghosts, slab.ghosts);
  for (let earlier = 0; earlier < axis; earlier++) region = slab.widened(earlier, slab.ghosts, region);
  return region;
}

function incoming({ description }: Storage, side: number): readonly number[] {
  return description.incoming?.[side] ?? Array.from({ length: description.fields[description.solution] }, (_, q) => q);
}

function bothParities(storage: Storage): Float64Array[] {
  return [0, 1].map((parity) => storage.field(storage.description.solution, parity));
}

/** @param source The index along the axis that a ghost layer copies. */
function bindCopy(
  storage: Storage,
  side: number,
  source: (index: number) => number,
  images?: readonly number[],
  reversed?: number,
): Task {
  const [{ slab }, axis, components] = [storage, side >> 1, incoming(storage, side)];
  const region = ghostLayers(slab, side);
  // Whole rows are copied at once, except across the ends of the rows.
  const length = axis === 0 ? 1 : region.count[0];
  const runsAt = (index: number): number[] => [...slab.rows(slab.layers(axis, index, 1, region))];
  const layers = Array.from({ length: slab.ghosts }, (_, n) => region.from[axis] + n);
  const [targets, sources] = [layers, layers.map(source)].map((indices) => Int32Array.from(indices.flatMap(runsAt)));
  const reads = Int32Array.from(components, (component) => (images?.[component] ?? component) * slab.stride);
  const [writes, fields] = [Int32Array.from(components, (component) => component * slab.stride), bothParities(storage)];
  return (parity) => {
    const field = fields[parity];
    for (let q = 0; q < writes.length; q++) {
      const read = reads[q];
      const write = writes[q];
      for (let n = 0; n < targets.length; n++) {
        if (length === 1) field[write + targets[n]] = field[read + sources[n]];
        else field.copyWithin(write + targets[n], read + sources[n], read + sources[n] + length);
      }
      if (components[q] !== reversed) continue;
      for (let n = 0; n < targets.length; n++) for (let i = 0; i < length; i++) field[write + targets[n] + i] *= -1;
    }
  };
}

/** The grid is cut across its last axis, so each component's layers lie in one run. */
function bindExchange(storage: Storage, axis: number, periodic: boolean, team: Team): Task {
  const [{ slab }, low, high] = [storage, 2 * axis, 2 * axis + 1];
  const [hasLow, hasHigh] = [periodic || team.rank > 0, periodic || team.rank < team.size - 1];
  const messages = bothParities(storage).map((values): Messages => {
    const parcel = (side: number, shift: number, components: readonly number[]): Parcel => {
      const { first } = slab.box(ghostLayers(slab, side, shift));
      return {
        values,
        starts: Int32Array.from(components, (q) => first + q * slab.stride),
        length: slab.ghosts * slab.strides[axis],
      };
    };
    return {
      toLow: parcel(low, slab.ghosts, hasLow ? incoming(storage, high) : []),
      toHigh: parcel(high, slab.ghosts, hasHigh ? incoming(storage, low) : []),
      fromLow: parcel(low, 0, hasLow ? incoming(storage, low) : []),
      fromHigh: parcel(high, 0, hasHigh ? incoming(storage, high) : []),
    };
  });
  return (parity) => team.exchange(messages[parity]);
}
