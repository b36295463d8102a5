/** The cases that `--vary` asks for. */
import { range } from "../../generator/algebra/lists.js";
import { InputError } from "../../runtime/errors.js";
import { type Case, checkCase } from "../case/case.js";
import { replaced, settingValue } from "../case/file.js";
import { splitSetting } from "../case/setting.js";
import type { Summary } from "../run/summary.js";
import { openCase } from "../case/setup.js";

const MOST_RUNS = 64;

export interface Variant {
  /** Each varied key with its value, as text. */
  readonly values: Readonly<Record<string, string>>;
  readonly data: Case;
}

/** @param variations Such as `options.order=2..8`. Several go in step. */
export function seriesOf(data: Case, variations: readonly string[]): Variant[] {
  const lists = variations.map(splitSetting).map(([key, text]) => ({ key, values: valuesOf(key, text) }));
  const count = lists[0]?.values.length ?? 0;
  if (count < 2 || count > MOST_RUNS)
    throw new InputError(`--vary takes 2 to ${MOST_RUNS} values, as in options.order=2..8 or cells=50,100,200`);
  if (lists.some(({ values }) => values.length !== count))
    throw new InputError("keys that vary together need as many values each");
  return range(count).map((n) => ({
    values: Object.fromEntries(lists.map(({ key, values }) => [key, values[n]])),
    data: lists.reduce((changed, { key, values }) => withValue(changed, key, values[n]), data),
  }));
}

/** A list, or a range of whole numbers. One of cells doubles, and any other counts up. */
function valuesOf(key: string, text: string): string[] {
  const [from, to] = /^(\d+) *\.\. *(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (from === undefined) return text.split(/,(?![^(]*\))/).map((value) => value.trim());
  const values: string[] = [];
  for (let value = from; value <= to && values.length <= MOST_RUNS; value += /(^|\.)cells$/.test(key) ? value : 1)
    values.push(String(value));
  return values;
}

/** `cells` sets those along x, and the others in proportion. */
export function withValue(data: Case, key: string, text: string): Case {
  if (key !== "cells") return replaced(data, key.split("."), settingValue(text)) as Case;
  checkCase(data);
  const grid = openCase(data).section("grid");
  const cells = grid.map((axis) => grid.section(axis).number("cells") ?? NaN);
  if (!(cells.x > 0 && Number(text) > 0)) throw new InputError(`cells=${text} needs a number, and a case with a grid`);
  return Object.entries(cells).reduce(
    (changed, [axis, count]) =>
      replaced(changed, ["grid", axis, "cells"], Math.max(1, Math.round((count * Number(text)) / cells.x))) as Case,
    data,
  );
}

export interface Setting {
  readonly values: Variant["values"];
  readonly status: Summary["status"];
  readonly seconds: number;
  /** The largest among the fields. The run that serves as the reference has none. */
  readonly error?: number;
  /** The power of the first key by which the error has fallen since the setting before. */
  readonly order?: number;
}
