/** How well a rule holds the gases of a case, estimated in doubles before anything is generated. */
import type { Input } from "../../../runtime/description.js";
import type { Setup } from "../../../runtime/setup.js";
import { memoised, range } from "../../algebra/lists.js";
import { type GasState, type IdealGas, SIGNS, stateOf } from "../../exact/ideal-gas.js";
import { hermiteRoots } from "../../quadrature/hermite-roots.js";
import type { Spacing } from "../../numerics/ordinates.js";
import { statesOf } from "../survey.js";
import { LARGEST_MISS, type OrdinateOptions } from "./options.js";

type Rule = Pick<OrdinateOptions, "points" | "dimensions" | "statistics" | "nodes">;
type Moving = GasState & { readonly u: readonly number[] };

/** The paper's exp(c²/T) is the usual exp(c²/2T) at half the temperature. */
export const TEMPERATURE_SCALE = 2;
/** Finer nodes count for more than a miss below this. */
const NEGLIGIBLE_MISS = 1e-7;

export const gasOf = ({ dimensions, statistics }: Rule): IdealGas => ({
  dimensions,
  sign: SIGNS[statistics],
  states: 1,
});

/** Nodes and weights at scale 1. A Gauss weight is 1 over the sum of the squares of the Hermite functions. */
export const plainRule: (nodes: Spacing, points: number) => number[][] = memoised((nodes: Spacing, points: number) => {
  const step = Math.sqrt((2 * Math.PI) / points);
  if (nodes === "uniform") return range(points).map((k) => [((points - 1) / 2 - k) * step, step]);
  return hermiteRoots(points).map((x) => {
    let [before, current, squares] = [0, Math.exp(-(x ** 2) / 4) / Math.PI ** 0.25, 0];
    for (let k = 0; k < points; k++)
      [before, current, squares] = [
        current,
        (x * current - Math.sqrt(k) * before) / Math.sqrt(k + 1),
        squares + current ** 2,
      ];
    return [x / Math.SQRT2, 1 / squares];
  });
});

function missOf(rule: Rule, scale: number, { alpha, temperature, density, pressure, u }: Moving): number {
  const alongs = range(2).map((axis) =>
    axis < rule.dimensions
      ? plainRule(rule.nodes, rule.points).map(([v, weight]) => [(scale * v - u[axis]) ** 2, scale * weight])
      : [[0, 1]],
  );
  let [particles, squares] = [0, 0];
  for (const [x, xWeight] of alongs[0]) {
    for (const [y, yWeight] of alongs[1]) {
      const share = (xWeight * yWeight) / (Math.exp((x + y) / (2 * temperature) - alpha) + SIGNS[rule.statistics]);
      [particles, squares] = [particles + share, squares + share * (x + y)];
    }
  }
  return Math.max(Math.abs(particles / density - 1), Math.abs(squares / rule.dimensions / pressure - 1));
}

function gasesOf(rule: Rule, setup: Setup, inputs: readonly Input[]): Moving[] {
  return statesOf(setup, inputs)
    .map(({ ux, uy, temperature, ...given }) => ({
      ...stateOf(gasOf(rule), { ...given, temperature: temperature / TEMPERATURE_SCALE }),
      u: [ux, uy || 0],
    }))
    .filter(
      ({ alpha, density, pressure, u }) =>
        pressure > 0 && Number.isFinite(density + pressure + u[0] + u[1]) && (alpha < 0 || rule.statistics !== "bose"),
    );
}

const worstMiss = (rule: Rule, scale: number, gases: readonly Moving[]): number =>
  Math.max(0, ...gases.map((gas) => missOf(rule, scale, gas)));

/**
 * The scale that misses least, with room for the hottest gas to heat by a fifth.
 * @param isPushed A force ripples a gas whose tail is wider than the weight of a Gauss rule, so that must be as hot.
 */
export function scaleFor(rule: Rule, setup: Setup, inputs: readonly Input[], isPushed: boolean = false): number {
  const gases = gasesOf(rule, setup, inputs);
  if (gases.length === 0) return 1;
  const spread = ({ pressure, density }: Moving): number => pressure / density;
  const hottest = gases.reduce((a, b) => (spread(b) > spread(a) ? b : a));
  const heated = {
    ...hottest,
    ...stateOf(gasOf(rule), { density: hottest.density, pressure: 1.2 * hottest.pressure }),
  };
  const fastest = Math.max(...gases.flatMap(({ u }) => u.map(Math.abs)));
  const widest = 2 * Math.sqrt(2 * spread(hottest)) + fastest;
  const scales = range(48).map((n) => Number((widest / 2 ** ((47 - n) / 10)).toPrecision(2)));
  const misses = scales.map((scale) => Math.max(NEGLIGIBLE_MISS, worstMiss(rule, scale, [...gases, heated])));
  const tail = Math.sqrt(TEMPERATURE_SCALE * Math.max(...gases.map(({ temperature }) => temperature)));
  const least = isPushed && rule.nodes === "gauss-hermite" ? Number(tail.toPrecision(2)) : 0;
  return Math.max(least, scales[misses.indexOf(Math.min(...misses))] ?? 1);
}

export function doubtsAbout(options: OrdinateOptions, setup: Setup, inputs: readonly Input[]): string[] {
  const gases = gasesOf(options, setup, inputs);
  const miss = worstMiss(options, options.scale, gases);
  if (miss <= LARGEST_MISS) return [];
  const better = scaleFor(options, setup, inputs);
  const advice =
    worstMiss(options, better, gases) <= LARGEST_MISS ? `set options.scale: ${better}` : "raise options.points";
  const percent = Number((100 * miss).toPrecision(2));
  return [
    `the ${options.points} nodes cannot hold this gas: they miss ${percent}% of its density or pressure; ${advice}`,
  ];
}
