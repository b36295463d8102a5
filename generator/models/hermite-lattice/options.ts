import type { LatticeName } from "../../numerics/cubic-lattice.js";

export type LatticeOptions = {
  readonly lattice: LatticeName;
  readonly forced: boolean;
  readonly collision: "bgk" | "trt" | "mrt" | "regularised" | "cumulant";
  readonly obstacles: boolean;
};
