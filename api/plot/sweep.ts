import { groupBy } from "../../generator/algebra/lists.js";
import { drawPanels, type Panel } from "./panels.js";
import { worthDrawing } from "./results.js";
import { saveFigures } from "./save.js";
import { rangeOf } from "./vega.js";

/** The settings of a run, and what it has measured. */
export interface Measured {
  readonly values: Readonly<Record<string, string>>;
  readonly results: Readonly<Record<string, number>>;
}

const MOST_PANELS = 12;

/** Each result that varies, against the key with the most numbers, and a curve for each setting of the other keys. */
export async function plotSweep(folder: string, all: readonly Measured[]): Promise<void> {
  const rows = all.filter(({ results }) => Object.keys(results).length > 0);
  if (rows.length === 0) return;
  const keys = Object.keys(rows[0].values);
  const numbersOf = (key: string): number =>
    new Set(rows.map(({ values }) => parseFloat(values[key])).filter(Number.isFinite)).size;
  const key = keys.reduce((best, other) => (numbersOf(other) > numbersOf(best) ? other : best));
  const texts = [...new Set(rows.map(({ values }) => values[key]))];
  // Values such as 300 K count by their numbers, if they share their unit.
  const units = new Set(texts.map((text) => text.replace(/^[-+\d.]+(e[-+]?\d+)? */, "")));
  const isNumeric = units.size === 1 && numbersOf(key) === texts.length;
  const xOf = ({ values }: Measured): number => (isNumeric ? parseFloat(values[key]) : texts.indexOf(values[key]) + 1);
  const across = isNumeric
    ? [key, ...[...units].filter(Boolean).map((unit) => `(${unit})`)].join(" ")
    : `${key}: ${texts.map((text, n) => `${n + 1} is ${text}`).join(", ")}`;
  const [least, most] = rangeOf(rows.map(xOf));
  const families = groupBy(rows, ({ values }) =>
    keys.flatMap((other) => (other === key ? [] : `${other.split(".").at(-1)} = ${values[other]}`)).join(", "),
  );
  const columns = Object.fromEntries(
    Object.keys(rows[0].results)
      .slice(2)
      .map((name) => [name, rows.map(({ results }) => results[name])]),
  );
  const panels = worthDrawing(columns, Object.keys(columns))
    .slice(-MOST_PANELS)
    .map((name): Panel => ({
      across,
      up: name,
      marked: true,
      logarithmic: least > 0 && most > 20 * least,
      curves: [...families].map(([label, own]) => ({
        name: label,
        xs: own.map(xOf),
        ys: own.map(({ results }) => results[name]),
      })),
    }));
  if (panels.length > 0) await saveFigures(folder, { sweep: drawPanels("", panels) });
}
