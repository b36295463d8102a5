import { MAP_OPTION, NO_MAP, parseMap } from "../../numerics/geometry/map.js";
import type { Statistics } from "../../numerics/quantum-gas.js";
import { checkVelocities, type Option, refuse } from "../options.js";

export type EulerOptions = {
  readonly flux: "kfvs" | "beam";
  readonly dimensions: number;
  readonly statistics: Statistics;
  readonly beams: "fourth-moment" | "printed";
  readonly transport: "weno5" | "weno3" | "eno3" | "eno2" | "tvd2" | "upwind";
  readonly stepping: "third-order" | "first-order";
  readonly splitting: "none" | "strang";
  readonly map: string;
  readonly axes: number;
  readonly velocities: number;
};

export const KFVS_SOURCE = "Yang, Hsieh, Shi and Xu 2007";
export const BEAM_SOURCE = "Shi, Huang and Yang 2007";

const hasLimiter = ({ transport }: EulerOptions): boolean => ["tvd2", "eno2", "eno3"].includes(transport);

/** Whether the limiter follows each beam through a single forward step. */
export const isOneStep = (options: EulerOptions): boolean => hasLimiter(options) && options.stepping === "first-order";

export const OPTIONS: readonly Option<EulerOptions>[] = [
  {
    name: "flux",
    meaning: "from the two halves of the equilibrium, or from 3, 5 or 7 beams in its place",
    default: "kfvs",
    values: ["kfvs", "beam"],
  },
  {
    name: "dimensions",
    meaning: "dimensions of velocity space; gamma is 1 + 2/dimensions",
    default: 3,
    values: [1, 2, 3],
  },
  { name: "statistics", meaning: "theta = 0, 1 or -1", default: "boltzmann", values: ["boltzmann", "fermi", "bose"] },
  {
    name: "beams",
    meaning: "those with the gas's fourth moment along each axis, or the paper's five, with half of it",
    default: "fourth-moment",
    values: ["fourth-moment", "printed"],
  },
  {
    name: "transport",
    meaning: "WENO with r = 3 or r = 2, a limiter of third or second order, or first order",
    default: "weno5",
    values: ["weno5", "weno3", "eno3", "eno2", "tvd2", "upwind"],
  },
  {
    name: "stepping",
    meaning: "three Runge-Kutta stages, or one forward step, which upwind and beams with a limiter take by default",
    default: {
      text: "by transport",
      value: (earlier) =>
        earlier.transport === "upwind" || (earlier.flux === "beam" && hasLimiter(earlier))
          ? "first-order"
          : "third-order",
    },
    values: ["third-order", "first-order"],
  },
  {
    name: "splitting",
    meaning:
      "all axes at once, or half a step along each and then the same in reverse, which a limiter in one forward step takes by default",
    default: {
      text: "by stepping",
      value: (earlier) => (isOneStep(earlier) ? "strang" : "none"),
    },
    values: ["none", "strang"],
  },
  MAP_OPTION,
  {
    name: "axes",
    meaning: "axes of the grid; a case sets it by itself",
    default: {
      text: "the map's, or dimensions",
      value: ({ map, dimensions }) => (map === NO_MAP ? dimensions : Math.max(1, parseMap(map).dimensions)),
    },
    values: [1, 2, 3],
  },
  {
    name: "velocities",
    meaning: "how many of ux, uy and uz may differ from 0; a case sets it by itself",
    default: { text: "axes", value: ({ axes }) => axes },
    values: [1, 2, 3],
  },
];

export function checkOptions(options: EulerOptions): void {
  const { flux, dimensions, beams, transport, map, axes } = options;
  checkVelocities(options);
  refuse(
    beams === "printed" && (flux !== "beam" || dimensions !== 2),
    "beams",
    "the printed beams are those of flux: beam with dimensions: 2",
  );
  refuse(
    isOneStep(options) && flux !== "beam",
    "stepping",
    `in a single step, ${transport} follows each beam, and kfvs has none; use third-order, or flux: beam`,
  );
  const spanned = map === NO_MAP ? 0 : parseMap(map).dimensions;
  refuse(spanned > axes, "map", `this map has ${spanned} coordinates, so the grid needs ${spanned} axes, not ${axes}`);
}
