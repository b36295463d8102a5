/** Reads claims from YAML, JSON or CSV. Every value stays the text that was typed, since its digits matter. */
import { CsvError, parse } from "csv-parse/sync";
import { isMap, isScalar, isSeq } from "yaml";
import type { Claim } from "../../generator/audit/report.js";
import { InputError } from "../../runtime/errors.js";
import { readText } from "../../generator/text/lines.js";
import { parseYaml } from "../../generator/text/yaml.js";

const CLAIMS_FORMAT = "1";

export function readClaims(path: string): Claim[] {
  const text = readText(path, "claims");
  const entries = /\.(csv|tsv)$/i.test(path) ? fromTable(path, text) : fromYaml(path, text);
  for (const { id, text: value, place } of entries) {
    if (value === "") throw new InputError(`${place}: the claim for ${JSON.stringify(id)} is empty`);
    if (id === "format" && value !== CLAIMS_FORMAT)
      throw new InputError(`${place}: format must be ${CLAIMS_FORMAT} for this version of Kinegen`);
  }
  const claims = entries.filter(({ id }) => id !== "format");
  if (claims.length === 0)
    throw new InputError(`${path} holds no claims; each is a fact's id with a decimal or a formula`);
  return claims;
}

/** Nested keys and lists spell ids: `radial: { node: [0.48] }` is a claim for radial.node[0]. */
function fromYaml(path: string, text: string): Claim[] {
  const { document, ...yaml } = parseYaml(path, text, { schema: "failsafe" });
  const placeOf = (offset?: number): string => yaml.placeOf(offset).replace(/:\d+$/, "");
  const [fault] = document.errors;
  if (fault) throw new InputError(`${placeOf(fault.pos[0])}: ${fault.message}`);
  if (document.contents === null) return [];
  if (!isMap(document.contents))
    throw new InputError(
      `${path}: claims are a mapping from ids to values, or a table in a file whose name ends in .csv`,
    );

  const walk = (node: unknown, id: string, offset?: number): Claim[] => {
    if (isSeq(node) && node.items.length > 0) return node.items.flatMap((item, n) => walk(item, `${id}[${n}]`, offset));
    if (isMap(node) && (node.items.length > 0 || id === "")) {
      return node.items.flatMap(({ key, value }) =>
        walk(value, `${id && `${id}.`}${String(key).trim()}`, isScalar(key) ? key.range?.[0] : offset),
      );
    }
    if (node !== null && !isScalar(node))
      throw new InputError(`${placeOf(offset)}: the claim for ${JSON.stringify(id)} must be a decimal or a formula`);
    return [{ id, text: String(node?.value ?? "").trim(), place: placeOf(node?.range?.[0] ?? offset) }];
  };
  return walk(document.contents, "");
}

/** Two columns, or any number under a header that names `id` and `value`. */
function fromTable(path: string, text: string): Claim[] {
  const lines = text
    .replace(/^sep=.$/m, "")
    .split("\n")
    .filter((line) => /^\s*[^\s#]/.test(line));
  const delimiter =
    ["\t", ";", "|"].find(
      (mark) => lines.filter((line) => line.replace(/".*?"/g, "").includes(mark)).length > lines.length / 2,
    ) ?? ",";
  let rows: { record: string[]; info: { lines: number } }[];
  try {
    const options = {
      delimiter,
      comment: "#",
      comment_no_infix: true,
      trim: true,
      relax_column_count: true,
      skip_empty_lines: true,
      info: true,
    };
    rows = (parse(text.replace(/^sep=.$/m, ""), options) as unknown as typeof rows).filter(({ record }) =>
      record.some(Boolean),
    );
  } catch (error) {
    throw error instanceof CsvError ? new InputError(`${path}: ${error.message}`) : error;
  }
  const columnsIn = (record: readonly string[]): number[] =>
    [/^(id|fact|name)$/i, /^(value|claim|formula|printed)$/i].map((title) =>
      record.findIndex((cell) => title.test(cell.trim())),
    );
  const isHeader = ({ record }: (typeof rows)[number]): boolean => columnsIn(record).every((column) => column >= 0);
  const header = rows.find(isHeader);
  const [[idColumn, valueColumn], width] = header ? [columnsIn(header.record), header.record.length] : [[0, 1], 2];
  // A single cell above the header is a title.
  const isTitle = (row: (typeof rows)[number]): boolean =>
    row.info.lines < (header?.info.lines ?? 0) && row.record.filter(Boolean).length === 1;

  return rows
    .filter((row) => !isHeader(row) && !isTitle(row))
    .map(({ record, info }) => {
      const [place, value] = [`${path}:${info.lines}`, (record[valueColumn] ?? "").trim()];
      if (record.slice(width).some(Boolean))
        throw new InputError(
          `${place}: the row has more than ${width} cells; put a value that has "${delimiter}" in it in quotes`,
        );
      // Only where commas do not part the cells is a comma between digits certain to be a decimal mark.
      return {
        id: (record[idColumn] ?? "").trim(),
        text:
          delimiter === ","
            ? value
            : value.replace(/^([-+−]?\d+),(\d+(?:[eEdD][-+−]?\d+|\s*[x×·]\s*10\S+)?)$/, "$1.$2"),
        place,
      };
    });
}
