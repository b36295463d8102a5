import type { Options } from "../../generator/models/options.js";
import type { Backend } from "../../runtime/backend.js";
import type { Estimate } from "../../runtime/ensemble.js";
import type { Failure } from "../../runtime/errors.js";
import type { Axis } from "../../runtime/slab.js";
import type { Differences } from "./compare.js";

export const SUMMARY_FORMAT = 1;

/** The contents of summary.json. After a failure, steps, time and totals are those of the last good output. */
export interface Summary {
  readonly format: typeof SUMMARY_FORMAT;
  readonly version: string;
  readonly status: "finished" | "not-steady" | "failed";
  readonly model: string;
  readonly options: Options;
  readonly grid: readonly Axis[];
  /** Of the coordinates and outputs that have one. */
  readonly units: Readonly<Record<string, string>>;
  readonly cells: number;
  readonly steps: number;
  readonly time: number;
  readonly dt: number;
  readonly backend: Backend["name"];
  readonly threads: number;
  readonly ranks: number;
  /** Without generating, building and writing. */
  readonly steppingSeconds: number;
  readonly totals: Readonly<Record<"start" | "end", Readonly<Record<string, number>>>>;
  /** How often each kind of repair was made. Models that stop rather than repair have none. */
  readonly repairs: Readonly<Record<string, number>>;
  /** Whether a map carries the grid into space. */
  readonly mapped?: boolean;
  /** By side, such as `y.low`, and then by load, such as `drag`. */
  readonly walls?: Readonly<Record<string, Readonly<Record<string, number>>>>;
  /** In a model with a grid of velocities, their number. */
  readonly velocities?: number;
  /** In a model with replicas: how many, and the mean of each output over them. */
  readonly replicas?: number;
  readonly estimates?: Readonly<Record<string, Estimate>>;
  /** By reference solution, and then by output. */
  readonly differences: Readonly<Record<string, Differences>>;
  readonly residual?: number;
  readonly failure?: Failure;
}
