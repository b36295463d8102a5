import { checkVelocities, type Option, refuse } from "../options.js";

export type HermiteOptions = {
  readonly order: number;
  readonly dimensions: number;
  readonly statistics: "any" | "boltzmann" | "fermi" | "bose";
  readonly stepping: "imex1" | "imex2";
  readonly reconstruction: "weno5" | "minmod" | "none";
  readonly centreTemperature: number;
  readonly centreUx: number;
  readonly centreUy: number;
  readonly centreUz: number;
  readonly polylog: "accurate" | "gauss-hermite";
  readonly axes: number;
  readonly velocities: number;
  readonly walls: boolean;
};

export const SOURCE = "Li, Lu and Wang 2023";

/** The coefficients come from an alternating sum, which costs a digit for every 7 orders. */
const MOST_ORDER = 60;

export const centreOf = ({ centreUx, centreUy, centreUz }: HermiteOptions): number[] => [centreUx, centreUy, centreUz];
const isAtRest = (options: HermiteOptions): boolean => !centreOf(options).slice(0, options.axes).some(Boolean);

export const OPTIONS: readonly Option<HermiteOptions>[] = [
  {
    name: "order",
    meaning: "the highest degree of the Hermite polynomials",
    default: 10,
    values: { from: 3, to: MOST_ORDER, whole: true },
  },
  { name: "dimensions", meaning: "dimensions of velocity space", default: 3, values: [1, 2, 3] },
  {
    name: "statistics",
    meaning: "the signs of theta0 that the solver takes; a case sets it by itself",
    default: "any",
    values: ["any", "boltzmann", "fermi", "bose"],
  },
  { name: "stepping", meaning: "of first or second order in time", default: "imex2", values: ["imex1", "imex2"] },
  { name: "reconstruction", meaning: "of the values at faces", default: "weno5", values: ["weno5", "minmod", "none"] },
  {
    name: "centreTemperature",
    meaning: "the temperature of the expansion's weight; a case takes about its mean",
    default: 1,
    values: { from: 1e-12, to: 1e12 },
  },
  ...[..."xyz"].map((axis) => ({
    name: `centreU${axis}`,
    meaning: `the weight's velocity along ${axis}; a case that drifts takes about its mean`,
    default: 0,
    values: { from: -1e6, to: 1e6 },
  })),
  {
    name: "polylog",
    meaning: "polylogarithms to rounding, or by the paper's 70-point rule",
    default: "accurate",
    values: ["accurate", "gauss-hermite"],
  },
  {
    name: "axes",
    meaning: "axes of the grid, or 0 for a homogeneous gas with a source; a case sets it by itself",
    default: { text: "dimensions, at most 2", value: ({ dimensions }) => Math.min(2, dimensions) },
    values: { from: 0, to: 3, whole: true },
  },
  {
    name: "velocities",
    meaning: "how many of ux, uy, uz may differ from 0; fewer need fewer modes. A case sets it by itself",
    default: { text: "dimensions", value: ({ dimensions }) => dimensions },
    values: { from: 1, to: 3, whole: true },
  },
  {
    name: "walls",
    meaning: "whether the solver offers walls; a case sets it by itself",
    default: { text: "if the weight is at rest", value: (options) => options.axes > 0 && isAtRest(options) },
    values: [false, true],
  },
];

export function checkOptions(options: HermiteOptions): void {
  const { axes, velocities, walls } = options;
  checkVelocities(options);
  centreOf(options).forEach((speed, axis) => {
    const name = `centreU${"xyz"[axis]}`;
    refuse(speed !== 0 && axis >= velocities, name, `${name} must be 0 in a gas with ${velocities} velocities`);
    refuse(speed !== 0 && axis < axes && walls, name, `${name} must be 0 in a solver with walls`);
  });
}
