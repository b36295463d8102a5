/** The worst that each gauge has read in a run, and how the run shows that and its repairs while it goes on. */
import type { Signature } from "../description.js";
import type { Observation } from "../solver.js";

export type Readings = Readonly<Record<string, number>>;

const namesIn = ({ gauges = [], repairs = [] }: Signature): string[] => [...gauges, ...repairs].map(({ name }) => name);

/** Memory in which a run keeps its readings, for another thread to look at. */
export const newBoard = (signature: Signature): Float64Array =>
  new Float64Array(new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT * namesIn(signature).length));

export const readBoard = (signature: Signature, board: Float64Array): Readings =>
  Object.fromEntries(namesIn(signature).map((name, n) => [name, board[n]]));

export function writeBoard(signature: Signature, board: Float64Array, readings: Readings): void {
  board.set(namesIn(signature).map((name) => readings[name] ?? 0));
}

export const worstOf = (earlier: Readings, { gauges = {} }: Observation): Readings =>
  Object.fromEntries(Object.entries(gauges).map(([name, share]) => [name, Math.max(share, earlier[name] ?? 0)]));
