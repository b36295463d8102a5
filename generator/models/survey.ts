/** What a case asks of a solver, read from its setup before that has been checked. */
import type { Input } from "../../runtime/description.js";
import { short } from "../../runtime/errors.js";
import type { Profiles } from "../../runtime/inputs.js";
import { checkGrid, type Problem, type Setup } from "../../runtime/setup.js";
import { type Axis, AXIS_NAMES, centreOf } from "../../runtime/slab.js";
import { range } from "../algebra/lists.js";
import { valueAt } from "../exact/tubes.js";
import { locator, NO_MAP } from "../numerics/geometry/map.js";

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

/** For a model whose `wall` is diffuse. */
export const hasWall = (setup: Setup): boolean => hasBoundary(setup, "wall") || hasBoundary(setup, "diffuse");

/** How many of ux, uy and uz are needed, up to the last that is set anywhere. */
export function velocitiesOf(setup: Setup, dimensions: number): number {
  const places = [setup.initial ?? {}, ...sidesOf(setup)];
  return AXIS_NAMES.slice(0, dimensions).findLastIndex((axis) => places.some((place) => place[`u${axis}`])) + 1;
}

/** Their centres. The first and the last cell of each axis are among them. */
function someCells(axes: readonly Axis[]): number[][] {
  return axes.reduce<number[][]>(
    (places, axis) => {
      const count = Math.min(axis.cells, Math.round(SAMPLES ** (1 / axes.length)));
      const cells = range(count).map((n) => Math.round((n * (axis.cells - 1)) / Math.max(1, count - 1)));
      return places.flatMap((place) => cells.map((cell) => [...place, centreOf(axis, cell)]));
    },
    [[]],
  );
}

/** The distinct states among some cells at the start, and then the same with each boundary's values in place. */
export function statesOf(setup: Setup, inputs: readonly Input[], map: string = NO_MAP): Record<string, number>[] {
  const locate = locator(map);
  const grid = { axes: axesOf(setup), mapped: map !== NO_MAP, timeStep: { kind: "free", dt: 1 } } as const;
  const positions = someCells(checkGrid(grid, setup.grid ?? {}));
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
    ["wall", "diffuse"].includes(String(type)) ? { ...initial, ux: 0, uy: 0, uz: 0 } : initial;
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

/** A boundary's default counts as the gas's own value if it is within this share of it. */
const ALIKE = 0.01;

/**
 * Warnings of boundaries that leave their whole state to the defaults, although the gas beside them starts in another.
 * @param ofGas For each value of that state, how it follows from the initial fields of a cell.
 */
export function defaultsUnlikeGas(
  { axes, sides, initial, start }: Problem,
  { boundaries = {} }: Setup,
  map: string,
  ofGas: Readonly<Record<string, (value: (name: string) => number) => number>>,
): string[] {
  const locate = locator(map);
  return sides.flatMap(({ kind, values }, side) => {
    const [axis, end] = [side >> 1, side % 2];
    const ends = sidesOf({ boundaries: { x: boundaries[AXIS_NAMES[axis]] } });
    const beside = someCells(axes).filter(
      (place) => place[axis] === centreOf(axes[axis], end * (axes[axis].cells - 1)),
    );
    if (Object.keys(ofGas).some((name) => ends.at(-end)?.[name] !== undefined)) return [];
    return values.flatMap((given) => {
      const { name, default: usual } = given.input;
      const isLeft = !initial.includes(given) && given.profile === usual;
      if (!(name in ofGas) || usual === undefined || !isLeft) return [];
      const gas = beside.map((place) => ofGas[name]((field) => valueAt(initial, field, locate(place), start)));
      const other = gas.find((value) => Math.abs(value - usual) > ALIKE * Math.max(1, Math.abs(usual)));
      if (other === undefined) return [];
      const key = `boundaries.${AXIS_NAMES[axis]}.${end ? "high" : "low"}`;
      return [
        `${key}, of the type ${kind}, has the default ${name} ${usual}, and the gas beside it starts at ${short(other)}; give it one, as in { type: ${kind}, ${name}: ${short(other)} }`,
      ];
    });
  });
}
