/** Recognises a case as a shock tube of a massless gas, so that its exact solutions can be drawn beside it. */
import type { Given, Profile } from "../../runtime/inputs.js";
import type { Problem } from "../../runtime/setup.js";
import { centreOf } from "../../runtime/slab.js";
import { range } from "../algebra/lists.js";
import type { Reference } from "../models/model.js";
import { ballisticTube, type Fluid, inviscidTube } from "./massless-riemann.js";

/** NaN for an input that was not given. */
export function valueAt(
  list: readonly Given[],
  name: string,
  [x = 0, y = 0, z = 0]: readonly number[],
  t: number,
): number {
  const profile = list.find(({ input }) => input.name === name)?.profile ?? NaN;
  return typeof profile === "number" ? profile : profile(x, y, z, t);
}

export interface MasslessGas {
  readonly dimensions: number;
  /** Density and pressure from the initial fields of one cell, or NaN where they are not known. */
  stateOf(initial: (name: string) => number): Omit<Fluid, "ux">;
  /** The temperature over P/n, if that is a constant. */
  readonly temperatureScale?: number;
  readonly limits: readonly ("inviscid" | "ballistic")[];
}

/** Tubes that are thicker than this are not searched for variation across them, and get no reference. */
const MOST_LINES = 16;

/** Uniform gases at rest between membranes across x, until light from one reaches an end or meets that from the next. */
export function shockTube(
  gas: MasslessGas,
  { axes: [axis, ...across], sides, initial, start }: Problem,
  end: number,
): Reference[] {
  const lines = across.reduce<number[][]>(
    (places, other) =>
      places.flatMap((place) =>
        range(Math.min(other.cells, MOST_LINES + 1)).map((j) => [...place, centreOf(other, j)]),
      ),
    [[]],
  );
  const plain = sides.every(({ kind, driven }, side) => !driven && (side < 2 || kind === "periodic"));
  if (!plain || lines.length > MOST_LINES || end <= start) return [];

  const stateAt = (position: readonly number[]): Fluid => {
    const value = (name: string): number => valueAt(initial, name, position, start);
    return { ...gas.stateOf(value), ux: ["ux", "uy", "uz", "obstacle"].some(value) ? NaN : 0 };
  };
  const same = (a: Fluid, b: Fluid): boolean => a.density === b.density && a.pressure === b.pressure && a.ux === b.ux;
  const states = range(axis.cells).map((i) => stateAt([centreOf(axis, i), ...lines[0]]));
  if (!lines.every((line) => states.every((state, i) => same(state, stateAt([centreOf(axis, i), ...line]))))) return [];
  const jumps = range(axis.cells).filter((i) => i > 0 && !same(states[i - 1], states[i]));
  const membranes = jumps.map((i) => centreOf(axis, i - 0.5));
  const room = [axis.from, ...membranes].map(
    (from, n) => ((membranes[n] ?? axis.to) - from) / (n > 0 && n < jumps.length ? 2 : 1),
  );
  const seam = sides[0].kind === "periodic" && !same(states[0], states[axis.cells - 1]);
  if (jumps.length === 0 || seam || room.some((distance) => end - start > distance * (1 + 1e-9))) return [];

  return gas.limits.map((name) => {
    const solutions = jumps.map((i) =>
      ({ inviscid: inviscidTube, ballistic: ballisticTube })[name](gas.dimensions, states[i - 1], states[i]),
    );
    const output =
      (of: (state: Fluid) => number): Profile =>
      (x, _y, _z, t) => {
        const n = membranes.findIndex((membrane, k) => x < (membrane + (membranes[k + 1] ?? Infinity)) / 2);
        return of(solutions[n]((x - membranes[n]) / (t - start)));
      };
    const scale = gas.temperatureScale;
    const outputs = {
      density: output((s) => s.density),
      pressure: output((s) => s.pressure),
      ux: output((s) => s.ux),
      energyDensity: output((s) => gas.dimensions * s.pressure),
      ...(scale !== undefined && { temperature: output((s) => (scale * s.pressure) / s.density) }),
    };
    return { name, outputs };
  });
}
