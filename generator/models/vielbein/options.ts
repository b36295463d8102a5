import type { Input } from "../../../runtime/description.js";
import { InputError } from "../../../runtime/errors.js";
import { MAP_OPTION, NO_MAP, parseMap } from "../../numerics/geometry/map.js";
import { type Option, refuse } from "../options.js";
import { velocityInputs } from "../quantities.js";

export type VielbeinOptions = {
  readonly map: string;
  readonly ruleX: string;
  readonly ruleY: string;
  readonly scale: number;
  readonly momenta: "frame" | "cartesian";
  readonly normal: "xi" | "eta";
  readonly form: "chi" | "weighted";
  readonly relaxation: "viscosity" | "free-path";
  readonly stepping: "explicit" | "implicit";
  readonly forced: boolean;
  readonly axes: number;
};

export const SOURCE = "Busuioc and Ambrus 2019";

export const INPUTS: readonly Input[] = [
  { name: "density", meaning: "particles per volume", default: 1, above: 0 },
  { name: "pressure", meaning: "the mean of the three normal stresses", insteadOf: "temperature", above: 0 },
  { name: "temperature", meaning: "pressure over density", default: 1, above: 0 },
  ...velocityInputs(2),
];

export const USUAL_KNUDSEN = 0.1;

/** The projection of a Maxwellian converges only below this multiple of the temperature of the rules' weight. */
export const HOTTEST = 2;

/** H(order;points) or HH(order;points). The latter has that many points on each half of its axis. */
export interface RuleShape {
  readonly isHalfRange: boolean;
  readonly order: number;
  readonly points: number;
}

const MOST_POINTS = 200;
/** The half-range equilibrium is summed from powers, which lose a digit to cancellation with each order. */
const HIGHEST_ORDER = 8;

export function parseRule(text: string): RuleShape {
  const match = /^(HH?)\((?:(\d+)[;,])?(\d+)\)$/.exec(text.replace(/\s/g, "").toUpperCase());
  if (!match)
    throw new InputError(`a rule is H(N;Q) or HH(N;Q), such as HH(3;4), or just HH(Q); ${JSON.stringify(text)} is not`);
  const points = Number(match[3]);
  // Eq. 6.26
  const order = match[2] === undefined ? Math.min(points - 1, 4) : Number(match[2]);
  if (points < 3 || points > MOST_POINTS) throw new InputError(`Q must be from 3 to ${MOST_POINTS} in ${text}`);
  if (order < 2) throw new InputError(`N must be at least 2 in ${text}, or collisions would not conserve energy`);
  if (order >= points)
    throw new InputError(`N must be below Q in ${text}, or the nodes could not hold the equilibrium`);
  if (order > HIGHEST_ORDER) throw new InputError(`N must be at most ${HIGHEST_ORDER} in ${text}`);
  return { isHalfRange: match[1] === "HH", order, points };
}

export const weightOf = ({ isHalfRange }: RuleShape): string => (isHalfRange ? "half-hermite" : "hermite");

export const RULE_NAMES = ["ruleX", "ruleY"] as const;

const RULES = { text: "H(N;Q) on Q nodes or HH(N;Q) on 2Q, with an equilibrium of order N", parse: parseRule };

export const OPTIONS: readonly Option<VielbeinOptions>[] = [
  MAP_OPTION,
  {
    name: "ruleX",
    meaning: "the full- or half-range Gauss-Hermite rule of the first momentum; a case fits it to its Knudsen number",
    default: "HH(3;4)",
    values: RULES,
  },
  { name: "ruleY", meaning: "that of the second momentum", default: "H(4;5)", values: RULES },
  {
    name: "scale",
    meaning: "what the nodes are multiplied by; a case makes it the root of its temperature",
    default: 1,
    values: { from: 1e-6, to: 1e6 },
  },
  {
    name: "momenta",
    meaning: "components in a frame that turns with the grid, or along x and y",
    default: "frame",
    values: ["frame", "cartesian"],
  },
  {
    name: "normal",
    meaning: "the coordinate that is constant on the walls, to which the frame is tied; a case sets it by itself",
    default: "xi",
    values: ["xi", "eta"],
  },
  {
    name: "form",
    meaning: "advect f over the cells' volumes, or f sqrt(g), which does not keep a gas at rest",
    default: "chi",
    values: ["chi", "weighted"],
  },
  {
    name: "relaxation",
    meaning: "tau = knudsen / pressure, or tau = knudsen sqrt(pi/8) / density",
    default: "viscosity",
    values: ["viscosity", "free-path"],
  },
  {
    name: "stepping",
    meaning: "of collisions, at third order; explicit is the paper's, and a case takes implicit where tau would set dt",
    default: "explicit",
    values: ["explicit", "implicit"],
  },
  {
    name: "forced",
    meaning: "whether there is a body force; a case sets it by itself",
    default: false,
    values: [false, true],
  },
  {
    name: "axes",
    meaning: "axes of the grid; a case sets it by itself",
    default: { text: "those of the map, or 1", value: ({ map }) => (parseMap(map).dimensions > 1 ? 2 : 1) },
    values: [1, 2],
  },
];

export function checkOptions({ map }: VielbeinOptions): void {
  refuse(parseMap(map).dimensions > 2, "map", "nothing varies along z, so a map has x and y only");
}

/** The axis to whose sides the frame is tied. Cartesian momenta have none. */
export function normalAxisOf({ map, momenta, normal }: VielbeinOptions): number | undefined {
  return map === NO_MAP || momenta === "cartesian" ? undefined : Number(normal === "eta");
}
