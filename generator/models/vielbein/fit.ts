/** The options that a case implies, and doubts about those that it gives. */
import { checkGrid, type Problem, type Setup } from "../../../runtime/setup.js";
import { type Axis, widthOf } from "../../../runtime/slab.js";
import { locator, NO_MAP } from "../../numerics/geometry/map.js";
import { gaussRule } from "../../quadrature/gauss.js";
import { namedWeight } from "../../quadrature/weights.js";
import { type Options, resolveOptions } from "../options.js";
import { axesOf, hasBoundary, hasWall, statesOf } from "../survey.js";
import { placesIn, spotAt, valuesAt } from "./layout.js";
import {
  HOTTEST,
  INPUTS,
  OPTIONS,
  parseRule,
  RULE_NAMES,
  USUAL_KNUDSEN,
  type VielbeinOptions,
  weightOf,
} from "./options.js";

/** Up to each ratio of the free path to the width of the gap: the rules across the walls and along them. After Tables III and IV. */
const RULES = [
  { upTo: 0.002, across: "H(4;5)", along: "H(4;5)" },
  { upTo: 0.03, across: "HH(4;5)", along: "H(4;5)" },
  { upTo: 0.15, across: "HH(4;8)", along: "H(4;5)" },
  { upTo: 0.5, across: "HH(4;16)", along: "H(4;7)" },
  { upTo: 2, across: "HH(4;24)", along: "H(4;11)" },
  { upTo: Infinity, across: "HH(4;40)", along: "HH(3;4)" },
];
/** Where both momenta cross walls, the last rows would have too many nodes for a default. */
const MOST_ON_BOTH = 3;
/** Beyond this ratio, a full-range rule misplaces the gas at a wall by more than a percent of the wall's speed. */
const FULL_RANGE_UP_TO = 0.015;

const temperatureOf = ({ temperature, pressure, density }: Record<string, number>): number =>
  Number.isNaN(temperature) ? pressure / density : temperature;

const distanceOf = (a: readonly number[], b: readonly number[]): number =>
  Math.hypot(...a.map((value, i) => value - b[i]));

/** The shortest distance in space between the two ends of a step along an axis. */
function shortest(map: string, axes: readonly Axis[], axis: number, steps: readonly (readonly number[])[]): number {
  const locate = locator(map);
  const lengths = placesIn(axes, 2 * axis).flatMap((place) =>
    steps.map((step) => {
      const [from, to] = step.map((end) => locate(place.with(axis, end)));
      return distanceOf(from, to);
    }),
  );
  return Math.min(...lengths);
}

/** Half the axis is measured, since the ends of a ring meet. */
function gapOf(map: string, axes: readonly Axis[], axis: number): number {
  const { from, to } = axes[axis];
  return [from, to].reduce((sum, end) => sum + shortest(map, axes, axis, [[end, (from + to) / 2]]), 0);
}

/** The free path at unit Knudsen number, up to a factor near 1. */
const pathOf = ({ relaxation }: VielbeinOptions, state: Record<string, number>): number =>
  temperatureOf(state) ** (relaxation === "viscosity" ? -0.5 : 0.5) / state.density;

export function specialise(setup: Setup, given: Options): Partial<VielbeinOptions> {
  const has = (kind: string, axis: "x" | "y"): boolean =>
    (kind === "wall" ? hasWall : hasBoundary)({ boundaries: { x: setup.boundaries?.[axis] } }, kind);
  const claim = (axis: "x" | "y"): number => 2 * Number(has("wall", axis)) + Number(has("specular", axis));
  const { knudsen = USUAL_KNUDSEN, forceX = 0, forceY = 0 } = setup.parameters ?? {};
  const implied = {
    axes: axesOf(setup) > 1 ? 2 : 1,
    normal: axesOf(setup) > 1 && claim("y") > claim("x") ? "eta" : "xi",
    forced: forceX !== 0 || forceY !== 0,
  } as const;
  const options = resolveOptions(OPTIONS, { ...implied, ...given });
  const { map } = options;
  const mapped = options.map !== NO_MAP;
  const axes = checkGrid({ axes: implied.axes, mapped, timeStep: { kind: "free", dt: 1 } }, setup.grid ?? {});
  const normal = Math.min(axes.length - 1, Number(options.normal === "eta"));
  const states = statesOf(setup, INPUTS, map).filter((state) => temperatureOf(state) > 0 && pathOf(options, state) > 0);
  // Whatever is wrong with the states is found, and explained, when the setup is checked.
  if (!states.some((state) => pathOf(options, state) < Infinity && temperatureOf(state) < Infinity)) return implied;

  const numbers = placesIn(axes).map((place) => {
    const [x, y] = locator(map)(place);
    return typeof knudsen === "function" ? knudsen(x, y, 0, setup.time?.start ?? 0) : knudsen;
  });
  const paths = states.map((state) => pathOf(options, state));
  const rarefaction = (Math.max(...numbers) * Math.max(...paths)) / gapOf(map, axes, normal);
  const crossesBoth = (has("wall", "x") && has("wall", "y")) || (mapped && options.momenta === "cartesian");
  const row = RULES.findIndex(({ upTo }) => !(rarefaction > upTo));
  const { across, along } = RULES[crossesBoth ? Math.min(row, MOST_ON_BOTH) : row];
  const [ruleX, ruleY] = [across, across].with(1 - normal, crossesBoth ? across : along);

  const { from, to } = axes[normal];
  const width = widthOf(axes[normal]);
  const thinnest = shortest(map, axes, normal, [
    [from, from + width],
    [to - width, to],
  ]);
  // Implicit steps are dearer and shorter, and pay once particles collide about eight times in crossing a cell.
  const isStiff = Math.min(...numbers) * Math.min(...paths) < thinnest / 8;
  return {
    ...implied,
    ruleX,
    ruleY,
    scale: scaleFor(states.map(temperatureOf)),
    stepping: isStiff ? "implicit" : "explicit",
  };
}

/** A gas at the temperature of the weight is exactly at rest. Any other is fitted to three digits, so that solvers are shared. */
function scaleFor(temperatures: readonly number[]): number {
  const coldest = Math.min(...temperatures);
  const hottest = Math.max(...temperatures);
  return coldest === hottest ? Math.sqrt(hottest) : Number(Math.sqrt((coldest + hottest) / 2).toPrecision(3));
}

/** The last node, if it may lie below a speed. That of Q points lies beyond √(Q - 1), and many points take long to work out. */
function lastNodeBelow(text: string, speed: number): number | undefined {
  const rule = parseRule(text);
  if (!(speed > Math.sqrt(rule.points - 1))) return undefined;
  const last = gaussRule(namedWeight(weightOf(rule)), rule.points, 6).nodes[rule.points - 1].toNumber();
  return last < speed ? last : undefined;
}

/** Whether a wall along xi lies on its own reverse, as the wake of a C-grid does. */
function hasSeam(map: string, { axes: [along, across], sides }: Problem): boolean {
  const locate = locator(map);
  return [2, 3].some((side) => {
    if (sides[side]?.kind !== "wall") return false;
    const eta = side === 2 ? across.from : across.to;
    const step = widthOf(along) / 3;
    const [end, ...pair] = [along.from, along.from + step, along.to - step].map((xi) => locate([xi, eta]));
    return distanceOf(pair[0], pair[1]) < 1e-6 * distanceOf(end, pair[0]);
  });
}

export function doubtsAbout(options: VielbeinOptions, problem: Problem): string[] {
  const { axes, initial, sides, parameters } = problem;
  const { scale } = options;
  const states = [initial, ...sides.map(({ values }) => values)].flatMap((givens, n) =>
    placesIn(axes, n > 0 ? n - 1 : undefined).flatMap((place) => {
      const spot = spotAt(options, place);
      const state = valuesAt([...parameters, ...givens], spot, problem);
      const temperature = temperatureOf(state);
      const u = spot.toFrame([state.ux, state.uy]);
      return temperature > 0 ? [{ temperature, u, path: n === 0 ? state.knudsen * pathOf(options, state) : 0 }] : [];
    }),
  );
  const most = (of: (state: (typeof states)[number]) => number): number => Math.max(...states.map(of));
  const short = (value: number): number => Number(value.toPrecision(3));

  const hottest = most(({ temperature }) => temperature);
  const narrow = RULE_NAMES.flatMap((name, axis) => {
    const speed = most(({ temperature, u }) => Math.abs(u[axis]) + Math.sqrt(temperature));
    const last = lastNodeBelow(options[name], speed / scale);
    return last === undefined
      ? []
      : `the velocity range is too narrow: |u| + sqrt(T) reaches ${short(speed)}, and the last node of ${name} is ${short(last * scale)}; give it more nodes`;
  });
  const coarse = RULE_NAMES.slice(0, axes.length).flatMap((name, axis) => {
    const isWalled = sides.some(({ kind }, side) => kind === "wall" && side >> 1 === axis);
    const rarefaction = most(({ path }) => path) / gapOf(options.map, axes, axis);
    return isWalled && rarefaction > FULL_RANGE_UP_TO && !parseRule(options[name]).isHalfRange
      ? `the free path is ${short(rarefaction)} of the gap, and a full-range ${name} cannot resolve the gas at its walls; use HH`
      : [];
  });
  const hot = `the velocity range is too narrow: the temperature reaches ${short(hottest)}; raise options.scale above ${short(Math.sqrt(hottest / HOTTEST))}`;
  const plate = "the wall lies on its own reverse, and this model has no seams, so that part is a plate";
  return [
    ...narrow,
    ...(hottest > HOTTEST * scale ** 2 ? [hot] : []),
    ...coarse,
    ...(hasSeam(options.map, problem) ? [plate] : []),
  ];
}
