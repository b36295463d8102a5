/** The keys that lead to a value in a case. */
export type Path = readonly (string | number)[];

/** Something that the user asked for cannot be done. The command line exits with status 2. */
export class InputError extends Error {
  override readonly name: string = "InputError";

  constructor(
    message: string,
    readonly path: Path = [],
  ) {
    super(message);
  }
}

/** Where and why a kernel refused a state. */
export interface Failure {
  readonly step: number;
  readonly time: number;
  /** Indices in the whole grid, counted from 0. A replica has its number here, and no position. */
  readonly cell: readonly number[];
  readonly position: readonly number[];
  readonly field: string;
  readonly reason: string;
}

/** A state became NaN or unphysical. The command line exits with status 1. */
export class StateError extends Error {
  override readonly name: string = "StateError";

  constructor(readonly failure: Failure) {
    super(`step ${failure.step} (t = ${short(failure.time)}), ${describeFailure(failure)}`);
  }
}

export function describeFailure({ cell, position, field, reason }: Failure): string {
  const unplaced = cell.length > 0 ? `replica ${cell[0]}` : "the only cell";
  const place = position.length > 0 ? `cell (${cell.join(", ")}) at ${describePosition(position)}` : unplaced;
  return `${place}: ${field} ${reason}`;
}

export function describePosition(position: readonly number[]): string {
  return position.map((value, axis) => `${"xyz"[axis]} = ${short(value)}`).join(", ");
}

export function short(value: number): number {
  return Number(value.toPrecision(6));
}

const MOST_CHOICES = 32;

/** The sentence that refuses a misspelt name, with the nearest valid one. */
export function unknownName(what: string, given: string, choices: readonly string[]): string {
  const refusal = `unknown ${what} ${JSON.stringify(given)}`;
  if (choices.length === 0) return `${refusal}; there are none to choose from here`;
  const wanted = given.toLowerCase().slice(0, 64);
  const distances = choices.map((choice) => {
    const folded = choice.toLowerCase();
    if (folded === wanted) return -1;
    return wanted.length > 2 && folded.startsWith(wanted) ? 0 : editDistance(wanted, folded);
  });
  const nearest = choices
    .map((_, n) => n)
    .sort((a, b) => distances[a] - distances[b])
    .map((n) => choices[n]);
  const others =
    choices.length > MOST_CHOICES ? `Also near: ${nearest.slice(1, 6).join(", ")}` : `Choices: ${choices.join(", ")}`;
  return `${refusal}; did you mean "${nearest[0]}"? ${others}`;
}

/** Levenshtein's distance. The runtime is copied into generated packages, so it can depend on no library. */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

export function checkNames(what: string, given: object, choices: readonly string[], path: Path): void {
  const stranger = Object.keys(given).find((name) => !choices.includes(name));
  if (stranger !== undefined) throw new InputError(unknownName(what, stranger, choices), [...path, stranger]);
}
