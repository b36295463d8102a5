/** Reads a case from YAML or JSON, and remembers where in the file each key stands. */
import { dirname, isAbsolute, join } from "node:path";
import { type Document, isMap, isScalar } from "yaml";
import { InputError, type Path } from "../../runtime/errors.js";
import { splitSetting } from "./setting.js";
import { readText } from "../../generator/text/lines.js";
import { parseYaml } from "../../generator/text/yaml.js";
import type { Case } from "./case.js";
import { isMapping } from "./section.js";

export interface CaseFile {
  /** Not yet checked; `runCase` does that. */
  readonly data: Case;
  /** The error's message, led by the place that caused it. */
  explain(error: InputError): string;
}

/** What the text would be in a case file. A formula needs no quotes here, even with a colon in it. */
export function settingValue(text: string): unknown {
  const { document } = parseYaml("--set", text);
  const isPlain = isScalar(document.contents) ? !/^[!&]/.test(text) : /^[{[]/.test(text);
  return document.errors.length === 0 && isPlain ? valuesOf(document, "--set") : text;
}

/** @param settings Changes such as `grid.x.cells=800`. */
export function readCase(path: string, settings: readonly string[] = []): CaseFile {
  const { document, placeOf } = parseYaml(path, readText(path, "case"), { merge: true });
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) {
    const hint = /mapping|implicit|tag/i.test(fault.message) ? '. A formula with ": " or "!" in it needs quotes' : "";
    throw new InputError(`${placeOf(fault.pos[0])}: ${fault.message}${hint}`);
  }
  let data = valuesOf(document, path);
  if (!isMapping(data)) throw new InputError(`${path}: a case is a mapping with keys such as model, grid and initial`);
  // A table lies where the case file says, wherever the command is given.
  const table = isMapping(data.initial) ? data.initial.file : undefined;
  if (typeof table === "string" && !isAbsolute(table))
    data = replaced(data, ["initial", "file"], join(dirname(path), table));
  const changes = settings
    .map(splitSetting)
    .map(([key, text]) => ({ keys: key.split("."), setting: `${key}=${text}`, value: settingValue(text) }));

  return {
    data: changes.reduce<unknown>((whole, { keys, value }) => replaced(whole, keys, value), data) as Case,
    explain({ message, path: keys }) {
      if (keys.length === 0) return message;
      const { offset, depth } = locate(document, keys);
      const shared = (own: readonly string[]): boolean => own.every((key, n) => n >= keys.length || key === keys[n]);
      const change = changes.findLast(
        (candidate) => shared(candidate.keys) && (candidate.keys.length <= keys.length || depth < keys.length),
      );
      return `${change ? `--set ${change.setting}` : placeOf(offset)}: ${keys.join(".")}: ${message}`;
    },
  };
}

/** A copy with one value changed, or with an empty value removed. */
export function replaced(whole: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  if (key === undefined) return value;
  const entries = new Map(Object.entries(isMapping(whole) ? whole : {}));
  if (rest.length === 0 && value === "") entries.delete(key);
  else entries.set(key, replaced(entries.get(key), rest, value));
  return Object.fromEntries(entries);
}

/** The innermost of the keys that the file has. */
function locate(document: Document, keys: Path): { offset: number; depth: number } {
  let [node, offset, depth]: [unknown, number, number] = [document.contents, 0, 0];
  for (const key of keys) {
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key))
      : undefined;
    if (!pair || !isScalar(pair.key)) break;
    [node, offset, depth] = [pair.value, pair.key.range?.[0] ?? offset, depth + 1];
  }
  return { offset, depth };
}

/** An alias may name nothing, or multiply a value beyond all bounds. */
function valuesOf(document: Document, source: string): unknown {
  try {
    return document.toJS();
  } catch (error) {
    throw new InputError(`${source}: ${(error as Error).message}`);
  }
}
