import type { Spacing } from "../../numerics/ordinates.js";
import type { Statistics } from "../../numerics/quantum-gas.js";
import { type Option, refuse } from "../options.js";

export type OrdinateOptions = {
  readonly points: number;
  readonly dimensions: number;
  readonly statistics: Statistics;
  readonly nodes: Extract<Spacing, "gauss-hermite" | "uniform">;
  readonly scale: number;
  readonly equilibrium: "conservative" | "sampled";
  readonly transport: "weno5" | "tvd" | "upwind";
  readonly stepping: "third-order" | "first-order" | "explicit";
  readonly relaxation: "tau" | "knudsen";
  readonly axes: number;
};

export const SOURCE = "Yang, Muljadi, Li and Zhang 2013";

/** A rule cannot hold a gas if it misses this share of its equilibrium's density or pressure. */
export const LARGEST_MISS = 1e-3;

export const OPTIONS: readonly Option<OrdinateOptions>[] = [
  {
    name: "points",
    meaning: "nodes along each axis of velocity space",
    default: 20,
    values: { from: 4, to: 200, whole: true },
  },
  {
    name: "dimensions",
    meaning: "dimensions of velocity space; a case takes the fewest that it needs",
    default: 1,
    values: [1, 2],
  },
  { name: "statistics", meaning: "theta = 0, -1 or 1", default: "boltzmann", values: ["boltzmann", "fermi", "bose"] },
  {
    name: "nodes",
    meaning: "those of exp(-v^2), or steps of sqrt(2 pi / points)",
    default: "gauss-hermite",
    values: ["gauss-hermite", "uniform"],
  },
  {
    name: "scale",
    meaning: "what nodes and weights are multiplied by; a case fits it to its gas",
    default: 1,
    values: { from: 1e-6, to: 1e6 },
  },
  {
    name: "equilibrium",
    meaning: "corrected so that collisions conserve on the nodes, or sampled as in the paper",
    default: "conservative",
    values: ["conservative", "sampled"],
  },
  {
    name: "transport",
    meaning: "of fifth order, of second with van Leer's limiter, or of first",
    default: "weno5",
    values: ["weno5", "tvd", "upwind"],
  },
  {
    name: "stepping",
    meaning: "the first two have implicit collisions; explicit is the paper's, and keeps dt below tau",
    default: {
      text: "third-order with weno5, else first-order",
      value: ({ transport }) => (transport === "weno5" ? "third-order" : "first-order"),
    },
    values: ["third-order", "first-order", "explicit"],
  },
  {
    name: "relaxation",
    meaning: "what sets the relaxation time; a case's parameters choose it",
    default: "tau",
    values: ["tau", "knudsen"],
  },
  {
    name: "axes",
    meaning: "axes of the grid; a case sets it by itself",
    default: { text: "dimensions", value: ({ dimensions }) => dimensions },
    values: [1, 2],
  },
];

export function checkOptions({ axes, dimensions, transport, stepping }: OrdinateOptions): void {
  refuse(axes > dimensions, "dimensions", `a grid of ${axes} axes needs ${axes} dimensions of velocity`);
  refuse(
    transport === "tvd" && stepping === "third-order",
    "stepping",
    "tvd is a one-step scheme; use first-order or explicit",
  );
}
