/** What one member sends to and receives from the members before and after it. All four have one length. */
export interface Messages {
  readonly toLow: Float64Array;
  readonly toHigh: Float64Array;
  readonly fromLow: Float64Array;
  readonly fromHigh: Float64Array;
}

/**
 * The members that step one grid together, each on its own slab. Both calls are collective: every member makes the
 * same calls in the same order, as with MPI's Sendrecv and Allreduce.
 */
export interface Team {
  readonly rank: number;
  readonly size: number;
  /** The members form a ring, in which the last comes before the first. */
  exchange(messages: Messages): void;
  /** Replaces each value by its combination over all members. */
  reduce(values: Float64Array, operation: "sum" | "min" | "max"): void;
}

export const ALONE: Team = {
  rank: 0,
  size: 1,
  exchange({ toLow, toHigh, fromLow, fromHigh }) {
    fromLow.set(toHigh);
    fromHigh.set(toLow);
  },
  reduce() {},
};

/** Returns once every member has called it. */
export function meet(team: Team): void {
  team.reduce(new Float64Array(1), "sum");
}
