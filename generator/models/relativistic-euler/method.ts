import type { Input, Quantity } from "../../../runtime/description.js";

export type CommonOptions = {
  readonly flux: string;
  readonly eos: "ideal" | "synge";
  readonly limiter: "third-order" | "van-leer" | "minmod" | "none";
  readonly levelSet: boolean;
  readonly axes: number;
  readonly velocities: number;
};

/** What a signature needs to know of a scheme. */
export interface Method<Own = unknown> {
  readonly mostAxes: number;
  /** The one equation of state that it is made for, if it does not take both. */
  readonly eos?: "ideal" | "synge";
  readonly carriesLevelSet?: boolean;
  /** The most W⁴, and W⁴ ρ/p, that a given state may have. The rounding of waves and of half moments grows as those do. */
  readonly rounding?: { readonly fast: number; readonly cold?: number };
  readonly parameters?: readonly Input[];
  readonly repairs?: readonly Quantity[];
  /** @throws InputError for options that it cannot take. */
  plan(options: CommonOptions & Own): { readonly ghosts: number; readonly cfl: number; readonly limit: number };
}
