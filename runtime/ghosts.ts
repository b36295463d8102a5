/**
 * Fills the solution's ghost cells, axis by axis. Each axis also covers the ghosts of those before it, which fills the
 * corners. Link rules come last, and driven ones last of all: a moving lid then owns both of its corners.
 */
import type { Given } from "./inputs.js";
import type { Side } from "./setup.js";
import type { Region, Slab } from "./slab.js";
import type { Storage, Task } from "./storage.js";
import type { Team } from "./team.js";

export interface Ghosts {
  /** One task for every side and one for the exchange, on every member, whether or not it has work there. */
  readonly tasks: readonly Task[];
  /** The values on the boundaries of this slab, which kernels read from the ghost cells of `state`. */
  readonly values: readonly (readonly [Given, Region])[];
}

const idle: Task = () => {};

export function bindGhosts(storage: Storage, sides: readonly Side[], team: Team): Ghosts {
  const { slab, description } = storage;
  const [tasks, values]: [Task[], [Given, Region][]] = [[], []];
  const links: { task: Task; driven: boolean }[] = [];

  sides.forEach(({ kind, values: given, driven }, side) => {
    const [axis, high] = [side >> 1, side % 2 === 1];
    const [count, isCut] = [slab.interior.count[axis], axis === slab.axes.length - 1 && team.size > 1];
    const owned = !isCut || (kind !== "periodic" && team.rank === (high ? team.size - 1 : 0));
    const region = ghostLayers(slab, side);
    const rule = kind === "periodic" ? undefined : description.boundaryRules[kind];
    const copy = (source: (index: number) => number, images?: readonly number[]): Task =>
      bindCopy(storage, side, source, images);

    if (isCut && !high) tasks.push(bindExchange(storage, axis, kind === "periodic", team));
    if (owned) values.push(...given.map((value): [Given, Region] => [value, region]));
    if (rule?.kind === "link") {
      links.push({
        task: owned ? storage.kernel(rule.kernels[side], slab.layers(axis, high ? count - 1 : 0, 1)) : idle,
        driven,
      });
    } else if (!owned) tasks.push(idle);
    else if (!rule) tasks.push(copy((index) => ((index % count) + count) % count));
    else if (rule.kind === "copy") tasks.push(copy(() => (high ? count - 1 : 0)));
    else if (rule.kind === "mirror") tasks.push(copy((index) => (high ? 2 * count : 0) - 1 - index, rule.images[axis]));
    else tasks.push(storage.kernel(rule.kernel, region));
  });
  links.sort((a, b) => Number(a.driven) - Number(b.driven));
  return { tasks: [...tasks, ...links.map(({ task }) => task)], values };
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

/** Positions in an array: every cell, shifted by every offset. */
interface Places {
  readonly cells: Int32Array;
  readonly offsets: Int32Array;
}

function placesOf(cells: Int32Array, components: readonly number[], stride: number): Places {
  return { cells, offsets: Int32Array.from(components, (component) => component * stride) };
}

function transfer(source: Float64Array, from: Places, target: Float64Array, to: Places): void {
  const sources = from.cells;
  const targets = to.cells;
  for (let component = 0; component < to.offsets.length; component++) {
    const read = from.offsets[component];
    const write = to.offsets[component];
    for (let n = 0; n < targets.length; n++) target[write + targets[n]] = source[read + sources[n]];
  }
}

/** @param source The index along the axis that a ghost layer copies. */
function bindCopy(storage: Storage, side: number, source: (index: number) => number, images?: readonly number[]): Task {
  const [{ slab }, axis, components] = [storage, side >> 1, incoming(storage, side)];
  const targets = slab.cellsOf(ghostLayers(slab, side));
  const sources = targets.map((cell) => {
    const index = slab.indicesOf(cell)[axis] - slab.start[axis];
    return cell + (source(index) - index) * slab.strides[axis];
  });
  const from = placesOf(sources, images ? components.map((component) => images[component]) : components, slab.stride);
  const [to, fields] = [placesOf(targets, components, slab.stride), bothParities(storage)];
  return (parity) => transfer(fields[parity], from, fields[parity], to);
}

function bindExchange(storage: Storage, axis: number, periodic: boolean, team: Team): Task {
  const [{ slab }, low, high] = [storage, 2 * axis, 2 * axis + 1];
  const places = (side: number, shift: number, bound: number): Places =>
    placesOf(slab.cellsOf(ghostLayers(slab, side, shift)), incoming(storage, bound), slab.stride);
  const [lowEdge, highEdge] = [places(low, slab.ghosts, high), places(high, slab.ghosts, low)];
  const [lowGhosts, highGhosts] = [places(low, 0, low), places(high, 0, high)];

  const [cells, components] = [lowEdge.cells.length, Math.max(lowEdge.offsets.length, highEdge.offsets.length)];
  const packed = placesOf(
    lowEdge.cells.map((_, n) => n),
    Array.from({ length: components }, (_, q) => q),
    cells,
  );
  const message = (): Float64Array => new Float64Array(cells * components);
  const messages = { toLow: message(), toHigh: message(), fromLow: message(), fromHigh: message() };
  const [toLow, toHigh] = [lowEdge, highEdge].map(({ offsets }) => ({
    ...packed,
    offsets: packed.offsets.slice(0, offsets.length),
  }));
  const fields = bothParities(storage);
  return (parity) => {
    transfer(fields[parity], lowEdge, messages.toLow, toLow);
    transfer(fields[parity], highEdge, messages.toHigh, toHigh);
    team.exchange(messages);
    if (periodic || team.rank > 0) transfer(messages.fromLow, packed, fields[parity], lowGhosts);
    if (periodic || team.rank < team.size - 1) transfer(messages.fromHigh, packed, fields[parity], highGhosts);
  };
}
