/**
 * Fills the solution's ghost cells, axis by axis. Each axis also covers the ghosts of those before it, which fills the
 * corners. Link rules without `corners` come last, walls before the others: an inlet then owns the links through its corners.
 */
import { BORDER } from "./description.js";
import type { Laid } from "./inputs.js";
import { sewSeam } from "./mapped.js";
import type { Side } from "./channel.js";
import type { Region, Slab } from "./slab.js";
import { componentsOf, inTurn, type Storage, type Task } from "./storage.js";
import type { Messages, Parcel, Team } from "./team.js";

export interface SideTask {
  readonly axis: number;
  readonly task: Task;
  /** The same without corners, where that is less work. */
  readonly bare?: Task;
}

export interface Ghosts {
  /** One task for every side and one for the exchange, on every member, whether or not it has work there. */
  readonly tasks: readonly SideTask[];
  /** Likewise, for the action `faces`. */
  readonly faces: readonly SideTask[];
  /** The values on the boundaries, which kernels read from the ghost cells of `state`. Those of other slabs have no region. */
  readonly values: readonly Laid[];
}

/** A loop copies a row of up to so many cells in less time than a call of `copyWithin` takes. */
const SHORT_ROW = 24;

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
  const [tasks, faces, values]: [SideTask[], SideTask[], Laid[]] = [[], [], []];
  const wallLinks: SideTask[] = [];
  const openLinks: SideTask[] = [];

  sides.forEach(({ kind, rule: name, values: given, driven }, side) => {
    const [axis, high] = [side >> 1, side % 2 === 1];
    const [count, isCut] = [slab.interior.count[axis], axis === slab.axes.length - 1 && team.size > 1];
    const owned = !isCut || (kind !== "periodic" && owns(slab, side));
    const region = ghostLayers(slab, side);
    const rule = kind === "periodic" ? undefined : description.boundaryRules[name];
    const push = (task: Task): number => tasks.push({ axis, task });
    const copy = (source: (index: number) => number, how?: Copying): number =>
      tasks.push({
        axis,
        task: bindCopy(storage, side, source, how),
        bare:
          axis > 0
            ? bindCopy(storage, side, source, { ...how, region: ghostLayers(slab, side, 0, slab.interior) })
            : undefined,
      });
    const pushLate = (task: Task): number => push(inTurn([task, ...bindCatchingUp(storage, sides, side)]));

    if (isCut && !high) push(bindExchange(storage, axis, kind === "periodic", team));
    values.push(...given.map((value): Laid => [value, owned ? region : undefined]));
    if (rule?.kind === "link") {
      const links = kind === "wall" ? wallLinks : openLinks;
      const { kernels, notes } = rule.still && !driven ? { kernels: rule.still, notes: undefined } : rule;
      if (notes) pushLate(alongSide(storage, side, notes[side]));
      if (rule.corners) push(alongSide(storage, side, kernels[side], region));
      else links.push({ axis, task: alongSide(storage, side, kernels[side]) });
      if (rule.seams) links.push({ axis, task: owned ? sewSeam(storage, side) : idle });
      faces.push({ axis, task: alongSide(storage, side, rule.faces?.[side]) });
    } else if (rule?.kind === "copy" && rule.amend) {
      pushLate(owned ? bindAmended(storage, side, rule.amend, rule.level) : idle);
      if (rule.corners) openLinks.push({ axis, task: inTurn(bindCorners(storage, sides, side)) });
    } else if (!owned) push(idle);
    else if (!rule) copy(periodicIn(count));
    else if (rule.kind === "copy") copy(outermost(slab, side));
    else if (rule.kind === "mirror")
      copy((index) => (high ? 2 * count : 0) - 1 - index, {
        images: rule.images[axis],
        reversed: rule.reversed?.[axis],
      });
    else push(storage.kernel(rule.kernel, region));
  });
  markBorders(storage, sides);
  return { tasks: [...tasks, ...wallLinks, ...openLinks], faces, values };
}

function periodicIn(count: number): (index: number) => number {
  return (index) => ((index % count) + count) % count;
}

function outermost(slab: Slab, side: number, depth: number = 0): () => number {
  return () => (side % 2 === 1 ? slab.interior.count[side >> 1] - 1 - depth : depth);
}

function bindAmended(storage: Storage, side: number, kernel: string, level: boolean = false): Task {
  const { slab } = storage;
  const depth = Number(level && slab.triangular && side < 2 && slab.interior.count[0] > 1);
  const copy = bindCopy(storage, side, outermost(slab, side, depth), { components: allComponents(storage) });
  return inTurn([copy, storage.kernel(kernel, ghostLayers(slab, side))]);
}

/** Continues the ghosts of a side into the corners that it shares with walls. */
function bindCorners(storage: Storage, sides: readonly Side[], side: number): Task[] {
  const { slab } = storage;
  return sides.flatMap(({ kind }, wall) => {
    if (kind !== "wall" || wall >> 1 === side >> 1 || !owns(slab, side) || !owns(slab, wall)) return [];
    const region = ghostLayers(slab, wall, 0, ghostLayers(slab, side));
    return [bindCopy(storage, wall, outermost(slab, wall), { region, components: allComponents(storage) })];
  });
}

/** Carries what has been put in the ghosts of a side across the periodic ends and plain copies of earlier axes, whose turn is over. */
function bindCatchingUp(storage: Storage, sides: readonly Side[], side: number): Task[] {
  const { slab, description } = storage;
  const earlier = owns(slab, side) ? sides.slice(0, side - (side % 2)) : [];
  return earlier.flatMap(({ kind, rule: name }, other) => {
    const region = ghostLayers(slab, other, 0, ghostLayers(slab, side));
    if (kind === "periodic") return [bindCopy(storage, other, periodicIn(slab.interior.count[other >> 1]), { region })];
    const rule = description.boundaryRules[name];
    return rule.kind === "copy" && !rule.amend ? [bindCopy(storage, other, outermost(slab, other), { region })] : [];
  });
}

/** Fills the fields `border` and `outward`, where kernels read them. */
function markBorders(storage: Storage, sides: readonly Side[]): void {
  const { slab, description } = storage;
  const fields = componentsOf(description);
  const everywhere = filledBefore(slab, slab.axes.length);
  sides.forEach(({ kind }, side) => {
    if (kind === "periodic" || !owns(slab, side)) return;
    const region = ghostLayers(slab, side, 0, everywhere);
    const fill = (field: string, component: number, value: number): void => {
      if (!(field in fields)) return;
      for (const row of slab.rows(region)) storage.component(field, component).fill(value, row, row + region.count[0]);
    };
    fill("border", 0, kind === "wall" ? BORDER.wall : BORDER.open);
    slab.axes.forEach((_, axis) => fill("outward", axis, axis === side >> 1 ? 2 * (side % 2) - 1 : 0));
  });
}

/** The ghosts of one side, moved inwards by `shift` cells. Along the other axes they reach as far as `span`. */
function ghostLayers(
  slab: Slab,
  side: number,
  shift: number = 0,
  span: Region = filledBefore(slab, side >> 1),
): Region {
  const axis = side >> 1;
  return slab.layers(axis, side % 2 === 1 ? slab.interior.count[axis] - shift : shift - slab.ghosts, slab.ghosts, span);
}

/** The interior, with the ghosts of the axes before this one. */
function filledBefore(slab: Slab, axis: number): Region {
  return slab.axes
    .slice(0, axis)
    .reduce((region, _, earlier) => slab.widened(earlier, slab.ghosts, region), slab.interior);
}

function allComponents({ description }: Storage): number[] {
  return Array.from({ length: description.fields[description.solution] }, (_, q) => q);
}

function incoming(storage: Storage, side: number): readonly number[] {
  return storage.description.incoming?.[side] ?? allComponents(storage);
}

function bothParities(storage: Storage): Float64Array[] {
  return [0, 1].map((parity) => storage.field(storage.description.solution, parity));
}

interface Copying {
  /** The side's ghosts, unless given. */
  readonly region?: Region;
  /** The incoming ones, unless given. */
  readonly components?: readonly number[];
  readonly images?: readonly number[];
  readonly reversed?: number;
}

/** @param source The index along the axis that a ghost layer copies. */
function bindCopy(storage: Storage, side: number, source: (index: number) => number, how: Copying = {}): Task {
  const { slab } = storage;
  const axis = side >> 1;
  const { region = ghostLayers(slab, side), components = incoming(storage, side), images, reversed } = how;
  // Whole rows are copied at once, except across the ends of the rows. A plane of full rows is one run, padding and all.
  const isPlane = axis === 2 && region.count[0] === slab.interior.count[0] + 2 * slab.ghosts;
  const length = axis === 0 ? 1 : region.count[0] + (isPlane ? (region.count[1] - 1) * slab.strides[1] : 0);
  const runsAt = (index: number): number[] =>
    [...slab.rows(slab.layers(axis, index, 1, region))].slice(0, isPlane ? 1 : undefined);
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
        const to = write + targets[n];
        const from = read + sources[n];
        if (length > SHORT_ROW) field.copyWithin(to, from, from + length);
        else for (let i = 0; i < length; i++) field[to + i] = field[from + i];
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
