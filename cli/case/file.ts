/** Reads a case from YAML or JSON, and remembers where in the file each key stands. */
import { type Document, isMap, isScalar, LineCounter, parseDocument } from "yaml";
import { InputError, type Path } from "../../runtime/errors.js";
import { readText } from "../read-text.js";
import type { Case } from "./case.js";
import { isMapping } from "./section.js";

export interface CaseFile {
  /** Not yet checked; `runCase` does that. */
  readonly data: Case;
  /** The error's message, led by the place that caused it. */
  explain(error: InputError): string;
}

/** Splits `key=value`. */
export function splitSetting(setting: string): [key: string, value: string] {
  const parts = /^([^=]+)=(.*)$/s.exec(setting);
  if (!parts) throw new InputError(`--set takes key=value, not ${JSON.stringify(setting)}`);
  return [parts[1].trim(), parts[2].trim()];
}

/** What the text would be in a case file. A formula needs no quotes here, even with a colon in it. */
export function settingValue(text: string): unknown {
  const document = parseDocument(text);
  return document.errors.length === 0 && (isScalar(document.contents) || /^[{[]/.test(text)) && !/^[!&]/.test(text)
    ? document.toJS()
    : text;
}

/** @param settings Changes such as `grid.x.cells=800`. */
export function readCase(path: string, settings: readonly string[] = []): CaseFile {
  const lines = new LineCounter();
  const document = parseDocument(readText(path, "case"), { lineCounter: lines, prettyErrors: false, merge: true });
  const placeOf = (offset: number): string => `${path}:${lines.linePos(offset).line}:${lines.linePos(offset).col}`;
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) {
    const hint = /mapping|implicit|tag/i.test(fault.message) ? '. A formula with ": " or "!" in it needs quotes' : "";
    throw new InputError(`${placeOf(fault.pos[0])}: ${fault.message}${hint}`);
  }
  let data: unknown;
  try {
    data = document.toJS();
  } catch (error) {
    throw new InputError(`${path}: ${(error as Error).message}`);
  }
  if (!isMapping(data)) throw new InputError(`${path}: a case is a mapping with keys such as model, grid and initial`);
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
function replaced(whole: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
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
