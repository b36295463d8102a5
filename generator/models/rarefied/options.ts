import { MAP_OPTION, parseMap } from "../../numerics/geometry/map.js";
import type { Spacing } from "../../numerics/ordinates.js";
import { type Option, refuse } from "../options.js";

export type RarefiedOptions = {
  readonly collision: "bgk" | "shakhov" | "morse-holway";
  readonly levels: number;
  readonly internal: "resolved" | "summed";
  readonly nodes: Exclude<Spacing, "uniform">;
  readonly points: number;
  readonly scale: number;
  readonly centre: number;
  readonly pointsY: number;
  readonly scaleY: number;
  readonly equilibrium: "conservative" | "sampled";
  readonly transport: "uw1" | "tvd2" | "eno2" | "eno3";
  readonly stepping: "explicit" | "heun" | "euler-limit" | "implicit";
  readonly forced: boolean;
  readonly map: string;
  readonly axes: number;
  readonly velocities: number;
};

export const SOURCE = "Yang and Huang 1995";
export const INTERNAL_SOURCE = "Yang, Huang and Wang 1996";

/** The nodes cannot hold a gas if they miss this share of its Maxwellian's density or pressure. */
export const LARGEST_MISS = 5e-3;
export const MOST_POINTS = 600;
const MOST_GAUSS_POINTS = 200;
const MOST_POPULATIONS = 60_000;

export const isGaussian = (nodes: Spacing): boolean => nodes === "gauss-hermite" || nodes === "half-range";

const POINTS = { from: 4, to: MOST_POINTS, whole: true };
const SCALES = { from: 1e-6, to: 1e6 };

export const OPTIONS: readonly Option<RarefiedOptions>[] = [
  {
    name: "collision",
    meaning: "a Prandtl number of 1 or of 2/3, or a gas that also rotates",
    default: "bgk",
    values: ["bgk", "shakhov", "morse-holway"],
  },
  {
    name: "levels",
    meaning: "Gauss-Laguerre nodes of the internal energy, for morse-holway",
    default: 10,
    values: { from: 2, to: 40, whole: true },
  },
  {
    name: "internal",
    meaning: "each level by itself, or their exact sums in three distributions",
    default: "resolved",
    values: ["resolved", "summed"],
  },
  {
    name: "nodes",
    meaning: "the rule of the velocities; a case chooses it for its gas",
    default: "gauss-hermite",
    values: ["gauss-hermite", "half-range", "trapezoid", "simpson"],
  },
  {
    name: "points",
    meaning: "nodes along vx, on both sides together",
    default: { text: "20, or 21 for simpson", value: ({ nodes }) => (nodes === "simpson" ? 21 : 20) },
    values: POINTS,
  },
  {
    name: "scale",
    meaning: "the factor of a Gauss rule for exp(-v^2), or how far the others reach to each side",
    default: { text: "1, or a reach of 5", value: ({ nodes }) => (isGaussian(nodes) ? 1 : 5) },
    values: SCALES,
  },
  { name: "centre", meaning: "the vx in the middle of the nodes", default: 0, values: { from: -1e6, to: 1e6 } },
  {
    name: "pointsY",
    meaning: "nodes along vy",
    default: { text: "points", value: ({ points }) => points },
    values: POINTS,
  },
  { name: "scaleY", meaning: "their scale", default: { text: "scale", value: ({ scale }) => scale }, values: SCALES },
  {
    name: "equilibrium",
    meaning: "fitted so that collisions conserve on the nodes, or sampled as in the papers",
    default: "conservative",
    values: ["conservative", "sampled"],
  },
  {
    name: "stepping",
    meaning: "split, with collisions that are exact, by Heun's rule or total; or LU sweeps to a steady state",
    default: "explicit",
    values: ["explicit", "heun", "euler-limit", "implicit"],
  },
  {
    name: "transport",
    meaning: "the limiter, named by its order",
    default: {
      text: "tvd2 if implicit, else eno2",
      value: ({ stepping }) => (stepping === "implicit" ? "tvd2" : "eno2"),
    },
    values: ["uw1", "tvd2", "eno2", "eno3"],
  },
  {
    name: "forced",
    meaning: "whether there is a force; a case's parameters set it",
    default: false,
    values: [false, true],
  },
  MAP_OPTION,
  {
    name: "axes",
    meaning: "axes of the grid; a case sets it by itself",
    default: { text: "those of the map, or 1", value: ({ map }) => Math.min(2, Math.max(1, parseMap(map).dimensions)) },
    values: [1, 2],
  },
  {
    name: "velocities",
    meaning: "components of the velocity that have nodes; the others are integrated out",
    default: { text: "axes", value: ({ axes }) => axes },
    values: [1, 2],
  },
];

/** The distributions that each node carries. */
export const distributionsOf = ({ collision, internal, levels }: RarefiedOptions): number =>
  collision !== "morse-holway" ? 2 : internal === "summed" ? 3 : 2 * levels;

/** For each velocity that has nodes, what `ordinates` makes them from. */
export const rulesOf = ({
  velocities,
  points,
  scale,
  centre,
  pointsY,
  scaleY,
}: RarefiedOptions): { name: string; points: number; scale: number; centre: number }[] =>
  [
    { name: "vx", points, scale, centre },
    { name: "vy", points: pointsY, scale: scaleY, centre: 0 },
  ].slice(0, velocities);

export function checkOptions(options: RarefiedOptions): void {
  const { axes, velocities, nodes, map } = options;
  refuse(axes > velocities, "velocities", `a grid of ${axes} axes needs ${axes} velocities`);
  refuse(
    parseMap(map).dimensions > axes,
    "map",
    `this map has ${parseMap(map).dimensions} dimensions, and the grid has ${axes}`,
  );
  rulesOf(options).forEach(({ points }, axis) => {
    const name = axis === 0 ? "points" : "pointsY";
    refuse(
      nodes === "simpson" && points % 2 === 0,
      name,
      `Simpson's rule needs an odd number of points, such as ${points + 1}`,
    );
    refuse(
      nodes === "half-range" && points % 2 === 1,
      name,
      `a half-range rule has as many points on each side, such as ${points + 1} in all`,
    );
    refuse(
      isGaussian(nodes) && points > MOST_GAUSS_POINTS,
      name,
      `a Gauss rule may have ${MOST_GAUSS_POINTS} points; use nodes: trapezoid`,
    );
  });
  const populations = rulesOf(options).reduce((product, { points }) => product * points, distributionsOf(options));
  refuse(
    populations > MOST_POPULATIONS,
    "points",
    `these nodes and levels make ${populations} populations, and ${MOST_POPULATIONS} is the limit`,
  );
}
