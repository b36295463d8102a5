/** Runs of equal length within one array, taken as one message. */
export interface Parcel {
  readonly values: Float64Array;
  readonly starts: Int32Array;
  readonly length: number;
}

/** What one member sends to the members before and after it, and where it puts what they send. At an end of the grid, those have no runs. */
export interface Messages {
  readonly toLow: Parcel;
  readonly toHigh: Parcel;
  readonly fromLow: Parcel;
  readonly fromHigh: Parcel;
}

export type Operation = "sum" | "min" | "max";

/**
 * The members that step one grid together, each on its own slab. Both calls are collective: every member makes the
 * same calls in the same order, as with MPI's Sendrecv and Allreduce.
 */
export interface Team {
  readonly rank: number;
  readonly size: number;
  /** The members form a ring, in which the last comes before the first. A member that is alone never calls it. */
  exchange(messages: Messages): void;
  /** Replaces each value by its combination over all members. */
  reduce(values: Float64Array, operation: Operation): void;
}

export const ALONE: Team = { rank: 0, size: 1, exchange() {}, reduce() {} };

/** Returns once every member has called it. */
export function meet(team: Team): void {
  team.reduce(new Float64Array(1), "sum");
}
