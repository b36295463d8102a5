import { closeSync, openSync, readSync } from "node:fs";

/** The lines of one of our own CSV files, which may be larger than memory. */
export function* linesOf(path: string): Generator<string, void> {
  const [file, buffer] = [openSync(path, "r"), Buffer.alloc(1 << 16)];
  try {
    let rest = "";
    for (let size = readSync(file, buffer); size > 0; size = readSync(file, buffer)) {
      const lines = (rest + buffer.toString("latin1", 0, size)).split(/\r?\n/);
      rest = lines.pop() ?? "";
      yield* lines;
    }
    if (rest) yield rest;
  } finally {
    closeSync(file);
  }
}

export type Columns = Record<string, number[]>;

export function readColumns(path: string, keep: (row: number, line: string) => boolean = () => true): Columns {
  const lines = linesOf(path);
  const names = (lines.next().value ?? "").split(",");
  const columns = names.map((): number[] => []);
  let row = 0;
  for (const line of lines) if (keep(row++, line)) line.split(",").forEach((text, n) => columns[n]?.push(Number(text)));
  return Object.fromEntries(names.map((name, n) => [name, columns[n]]));
}
