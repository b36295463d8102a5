import { linesOf } from "../../generator/text/lines.js";

export type Columns = Record<string, number[]>;

export function readColumns(path: string, keep: (row: number, line: string) => boolean = () => true): Columns {
  const lines = linesOf(path);
  const names = (lines.next().value ?? "").split(",");
  const columns = names.map((): number[] => []);
  let row = 0;
  for (const line of lines)
    if (keep(row++, line)) line.split(",").forEach((text, n) => columns[n]?.push(text === "" ? NaN : Number(text)));
  return Object.fromEntries(names.map((name, n) => [name, columns[n]]));
}

/** A spreadsheet would run text that starts like a formula. */
export const textCell = (text: string): string =>
  /^(\w[\w.+-]*|-[\d.]+(e[+-]?\d+)?)$/.test(text) ? text : `"${text.replace(/^[=+@-]/, "'$&").replaceAll('"', '""')}"`;
