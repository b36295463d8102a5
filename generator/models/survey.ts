/** What a case asks of a solver, read from its setup before that has been checked. */
import type { Input } from "../../runtime/description.js";
import type { Profiles } from "../../runtime/inputs.js";
import { checkGrid, type Problem, type Setup } from "../../runtime/setup.js";
import { AXIS_NAMES, centreOf } from "../../runtime/slab.js";
import { range } from "../algebra/lists.js";
import { locator, NO_MAP } from "../schemes/geometry/map.js";

/** About this many cells are looked at. */
const SAMPLES = 64;

export const axesOf = ({ grid = {} }: Setup): number => AXIS_NAMES.findLastIndex((axis) => axis in grid) + 1;

/** Every end of the grid that has a boundary, as its kind and its values. */
export function sidesOf({ boundaries = {} }: Setup): Profiles[] {
  const sides = (value: unknown): Profiles[] => {
    if (typeof value !== "object" || value === null) return [{ type: value } as Profiles];
    return "type" in value ? [value as Profiles] : Object.values(value).flatMap(sides);
  };
  return Object.values(boundaries).flatMap(sides);
}

export const hasBoundary = (setup: Setup, kind: string): boolean =>
  sidesOf(setup).some(({ type }) => (type as unknown) === kind);

/** How many of ux, uy and uz are needed, up to the last that is set anywhere. */
export function velocitiesOf(setup: Setup, dimensions: number): number {
  const places = [setup.initial ?? {}, ...sidesOf(setup)];
  return AXIS_NAMES.slice(0, dimensions).findLastIndex((axis) => places.some((place) => place[`u${axis}`])) + 1;
}

/** The distinct states among some cells at the start, and then the same with each boundary's values in place. */
export function statesOf(setup: Setup, inputs: readonly Input[], map: string = NO_MAP): Record<string, number>[] {
  const locate = locator(map);
  const grid = { axes: axesOf(setup), mapped: map !== NO_MAP, timeStep: { kind: "free", dt: 1 } } as const;
  const positions = checkGrid(grid, setup.grid ?? {}).reduce<number[][]>(
    (places, axis, _, { length }) => {
      const count = Math.min(axis.cells, Math.round(SAMPLES ** (1 / length)));
      const cells = range(count).map((n) => Math.round((n * (axis.cells - 1)) / Math.max(1, count - 1)));
      return places.flatMap((place) => cells.map((cell) => [...place, centreOf(axis, cell)]));
    },
    [[]],
  );
  const overlaid = (below: Profiles, above: Profiles): Profiles =>
    Object.fromEntries(
      inputs.map(({ name, insteadOf }) => {
        const rivals = inputs.filter((other) => other.insteadOf === name || other.name === insteadOf);
        return [name, above[name] ?? (rivals.some((rival) => rival.name in above) ? undefined : below[name])];
      }),
    );
  const initial = overlaid(Object.fromEntries(inputs.map((input) => [input.name, input.default])), setup.initial ?? {});
  // A wall does not move with the gas.
  const beneath = ({ type }: Profiles): Profiles =>
    (type as unknown) === "wall" ? { ...initial, ux: 0, uy: 0, uz: 0 } : initial;
  const states = [initial, ...sidesOf(setup).map((side) => overlaid(beneath(side), side))].flatMap((profiles) =>
    positions
      .map(locate)
      .map(([x = 0, y = 0, z = 0]) =>
        Object.fromEntries(
          Object.entries(profiles).map(([name, profile = NaN]) => [
            name,
            Number(typeof profile === "function" ? profile(x, y, z, setup.time?.start ?? 0) : profile),
          ]),
        ),
      ),
  );
  return [...new Map(states.map((state) => [Object.values(state).join(), state])).values()];
}

/** On a curved grid, an outflow holds no pressure. */
export function stallWarnings({ sides }: Problem, map: string, remedy: string): string[] {
  const hasPair = sides.some(({ kind }, side) => kind === "inflow" && sides[side ^ 1].kind === "outflow");
  const isDuct =
    sides.some(({ kind }) => kind === "wall") && sides.filter(({ kind }) => kind === "inflow").length === 1;
  return map !== NO_MAP && hasPair && isDuct
    ? [`on a curved grid an outflow holds no pressure, so a subsonic stream between walls comes to rest; ${remedy}`]
    : [];
}
