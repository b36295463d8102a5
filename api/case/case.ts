import type { Model } from "../../generator/models/model.js";
import type { Options } from "../../generator/models/options.js";

export const CASE_FORMAT = 1;

/** A number, or a formula such as "x < 0 ? 1 : 1/8". */
export type Value = number | string;
type Values = Readonly<Record<string, Value>>;
type Side = string | ({ readonly type: string } & Values);
type ByAxis<T> = { readonly x?: T; readonly y?: T; readonly z?: T };

/** What a case file holds. docs/cases.md explains every key. */
export interface Case {
  readonly format?: typeof CASE_FORMAT;
  readonly model: string | Model;
  readonly options?: Options;
  readonly constants?: Values;
  readonly parameters?: Values;
  /** A shape, or formulas in xi, eta and zeta for x, y and z, or a shape with some of its formulas replaced. */
  readonly map?: string | Values;
  readonly grid?: ByAxis<{ readonly from?: Value; readonly to?: Value; readonly cells: Value }>;
  /** Beside fields it may have `file`, the path of a table. */
  readonly initial?: Values;
  readonly boundaries?: ByAxis<Side | { readonly low: Side; readonly high: Side }>;
  readonly time?: {
    readonly start?: Value;
    readonly end?: Value;
    readonly steps?: Value;
    readonly cfl?: Value;
    readonly dt?: Value;
    readonly until?: "steady";
    readonly tolerance?: Value;
  };
  readonly output?: {
    readonly every?: Value;
    readonly interval?: Value;
    readonly historyEvery?: Value;
    readonly checkpointEvery?: Value;
    readonly checkpointMinutes?: Value;
    readonly checkpoints?: boolean;
    readonly vtk?: boolean;
    readonly npz?: boolean;
    readonly plots?: boolean;
  };
  readonly exact?: Values;
}
