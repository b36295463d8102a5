/** YAML, of which JSON is a part, within limits that keep a wrong file from taking long or filling the stack. */
import {
  CST,
  type Document,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  parseDocument,
  type ParseOptions,
  type SchemaOptions,
  visit,
} from "yaml";
import { InputError, type Path } from "../../runtime/errors.js";
import { readText } from "./lines.js";

const [MOST_DEPTH, MOST_TOKENS] = [32, 100_000];

export interface Yaml {
  readonly document: Document;
  /** The file's name, with the line and the column of an offset. */
  placeOf(offset?: number): string;
}

export function parseYaml(source: string, text: string, options: ParseOptions & SchemaOptions = {}): Yaml {
  checkSize(source, text);
  const lineCounter = new LineCounter();
  // The library's own search for repeated keys takes quadratic time.
  const document = parseDocument(text, {
    ...options,
    lineCounter,
    prettyErrors: false,
    uniqueKeys: false,
    logLevel: "error",
  });
  const placeOf = (offset: number = 0): string => `${source}:${Object.values(lineCounter.linePos(offset)).join(":")}`;
  if (document.errors.length > 0) return { document, placeOf };
  visit(document, {
    Map(_, { items }) {
      const seen = new Set<string>();
      for (const { key } of items) {
        if (!isScalar(key)) continue;
        if (seen.has(String(key)))
          throw new InputError(`${placeOf(key.range?.[0])}: the key ${JSON.stringify(String(key))} is given twice`);
        seen.add(String(key));
      }
    },
    Alias(_, alias, ancestors) {
      if (ancestors.some((node) => "anchor" in node && node.anchor === alias.source))
        throw new InputError(`${placeOf(alias.range?.[0])}: *${alias.source} stands within the value that it names`);
    },
  });
  return { document, placeOf };
}

/** A file that a user has typed. */
export interface Typed {
  readonly data: unknown;
  /** Where the innermost of these keys stands that the file has, and how many of them lead there. */
  placeOf(keys: Path): { readonly place: string; readonly depth: number };
}

export function readYaml(path: string, what: string): Typed {
  const { document, placeOf } = parseYaml(path, readText(path, what), { merge: true });
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) {
    const hint = /mapping|implicit|tag/i.test(fault.message) ? '. A formula with ": " or "!" in it needs quotes' : "";
    throw new InputError(`${placeOf(fault.pos[0])}: ${fault.message}${hint}`);
  }
  return {
    data: valuesOf(document, path),
    placeOf(keys) {
      let [node, offset, depth]: [unknown, number, number] = [document.contents, 0, 0];
      for (const key of keys) {
        const pair = isMap(node)
          ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key))
          : undefined;
        const mark = isSeq(node) ? node.items[Number(key)] : pair?.key;
        if (!isNode(mark)) break;
        [node, offset, depth] = [pair ? pair.value : mark, mark.range?.[0] ?? offset, depth + 1];
      }
      return { place: placeOf(offset), depth };
    },
  };
}

/** An alias may name nothing, or multiply a value beyond all bounds. */
export function valuesOf(document: Document, source: string): unknown {
  try {
    return document.toJS();
  } catch (error) {
    throw new InputError(`${source}: ${(error as Error).message}`);
  }
}

function checkSize(source: string, text: string): void {
  // Blocks nest by indenting, or by a row of markers such as "- - -".
  let [tokens, brackets, markers, isLineStart] = [0, 0, 0, true];
  const indents: number[] = [];
  for (const token of new Lexer().lex(text)) {
    const type = CST.tokenType(token) ?? "";
    if (isLineStart && brackets === 0 && type !== "newline") {
      const indent = type === "space" ? token.length : 0;
      while ((indents.at(-1) ?? -1) >= indent) indents.pop();
      indents.push(indent);
    }
    if ((isLineStart = type === "newline")) markers = 0;
    else if (type !== "space" && type !== "" && ++tokens > MOST_TOKENS)
      throw new InputError(`${source} has more than ${MOST_TOKENS} keys, values and signs`);
    if (/^flow-.*-start/.test(type)) brackets++;
    else if (/^flow-.*-end/.test(type)) brackets = Math.max(0, brackets - 1);
    else if (brackets === 0 && /^(seq-item|explicit-key|map-value)-ind/.test(type)) markers++;
    if (indents.length + brackets + markers > MOST_DEPTH)
      throw new InputError(`${source} is nested more than ${MOST_DEPTH} deep`);
  }
}
