/** Reads a case from YAML or JSON, and remembers where in the file each key stands. */
import { basename, dirname, isAbsolute, join } from "node:path";
import { isScalar } from "yaml";
import { MODEL_PATH } from "../../generator/models/file/model.js";
import { isMapping } from "../../generator/text/forms.js";
import { parseYaml, readYaml, valuesOf } from "../../generator/text/yaml.js";
import { InputError } from "../../runtime/errors.js";
import { IMAGE_PATH } from "../table/image.js";
import type { Case } from "./case.js";
import { splitSetting } from "./setting.js";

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
  const { data: typed, placeOf } = readYaml(path, "case");
  let data = typed;
  if (!isMapping(data)) throw new InputError(`${path}: a case is a mapping with keys such as model, grid and initial`);
  if ("kind" in data && !("model" in data))
    throw new InputError(`${path} is a model file; run a case that names it, as in model: ${basename(path)}`);
  // A table, a picture and a model file lie where the case file says, wherever the command is given.
  const { model, initial } = data;
  const { file, obstacle } = isMapping(initial) ? initial : ({} as Record<string, unknown>);
  const named = [
    [["model"], model, MODEL_PATH],
    [["initial", "file"], file, /^/],
    [["initial", "obstacle"], obstacle, IMAGE_PATH],
  ] as const;
  for (const [keys, value, pattern] of named)
    if (typeof value === "string" && pattern.test(value) && !isAbsolute(value))
      data = replaced(data, keys, join(dirname(path), value));
  const changes = settings
    .map(splitSetting)
    .map(([key, text]) => ({ keys: key.split("."), setting: `${key}=${text}`, value: settingValue(text) }));

  return {
    data: changes.reduce<unknown>((whole, { keys, value }) => replaced(whole, keys, value), data) as Case,
    explain({ message, path: keys }) {
      if (keys.length === 0) return message;
      const { place, depth } = placeOf(keys);
      const shared = (own: readonly string[]): boolean => own.every((key, n) => n >= keys.length || key === keys[n]);
      const change = changes.findLast(
        (candidate) => shared(candidate.keys) && (candidate.keys.length <= keys.length || depth < keys.length),
      );
      return `${change ? `--set ${change.setting}` : place}: ${keys.join(".")}: ${message}`;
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
