/** Replicas of a random process: how many there are, their seeds, and the statistics over them. */
import type { Ensemble } from "./description.js";
import type { Given } from "./inputs.js";
import type { Slab } from "./slab.js";
import type { Team } from "./team.js";

export interface Replicas {
  readonly count: number;
  readonly seed: number;
  /** The length of each pool for one replica. */
  readonly pools: Readonly<Record<string, number>>;
}

/** A mean over the replicas, and its standard error if there are several. */
export interface Estimate {
  readonly mean: number;
  readonly error?: number;
}

export const RANDOM_WORDS = 6;

/** Unless told, there are 4 replicas, or 2 if they are large. */
const [USUAL_REPLICAS, FEW_REPLICAS, LARGE_DOUBLES] = [4, 2, 1e6];

export const doublesIn = ({ pools }: Pick<Replicas, "pools">): number => Object.values(pools).reduce((a, b) => a + b);

export function replicasOf(ensemble: Ensemble, parameters: readonly Given[]): Replicas {
  const valueOf = (factor: number | string): number =>
    typeof factor === "number" ? factor : (parameters.find(({ input }) => input.name === factor)?.profile as number);
  const pools = Object.fromEntries(
    Object.entries(ensemble.pools).map(([name, factors]) => [name, factors.map(valueOf).reduce((a, b) => a * b)]),
  );
  const count = valueOf("replicas") ?? (doublesIn({ pools }) > LARGE_DOUBLES ? FEW_REPLICAS : USUAL_REPLICAS);
  return { count, seed: valueOf("seed"), pools };
}

/** A whole number below 2^32, of which every bit depends on all three arguments. It is the same in every team. */
export function randomWord(seed: number, replica: number, word: number): number {
  // Multiplying by an odd number spreads bits upwards, and the shifts fold them back down.
  const stir = (state: number, part: number): number => {
    let mixed = state + part + 0x9e3779b9;
    for (let round = 0; round < 3; round++) mixed = Math.imul(mixed ^ (mixed >>> 15), 0x9e3779b1);
    return (mixed ^ (mixed >>> 16)) >>> 0;
  };
  return [word, seed % 2 ** 32, Math.floor(seed / 2 ** 32), replica].reduce(stir, 0);
}

/**
 * The estimate of each of the numbers that every replica has. All members get all the values and add them up in one
 * order, so the result does not depend on the team.
 * @param own The numbers of this member's replicas, one replica after another.
 */
export function estimatesOf(own: Float64Array, slab: Slab, team: Team): Estimate[] {
  const [length, count] = [own.length / slab.cells, slab.axes[0].cells];
  const all = new Float64Array(length * count);
  all.set(own, length * slab.cellsBefore);
  team.reduce(all, "sum");
  return Array.from({ length }, (_, n) => {
    // Measured from the first, so that equal values have themselves as their mean.
    const offsets = Array.from({ length: count }, (_, replica) => all[replica * length + n] - all[n]);
    const shift = offsets.reduce((sum, offset) => sum + offset) / count;
    const squares = offsets.reduce((sum, offset) => sum + (offset - shift) ** 2, 0);
    return { mean: all[n] + shift, ...(count > 1 && { error: Math.sqrt(squares / count / (count - 1)) }) };
  });
}

/** The mean of each column, and after a random one its error, as in `distributionError`. */
export function tableOf({ columns }: Ensemble, entries: readonly Estimate[]): Record<string, number[]> {
  return Object.fromEntries(
    columns.flatMap(({ name, random }, position) => {
      const column = entries.filter((_, n) => n % columns.length === position);
      const errors = column.flatMap(({ error }) => (random && error !== undefined ? [error] : []));
      return [[name, column.map(({ mean }) => mean)], ...(errors.length > 0 ? [[`${name}Error`, errors]] : [])];
    }),
  );
}
