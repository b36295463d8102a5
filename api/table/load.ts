/** Reads the table that `initial.file` names, and matches its columns to the fields of the case. */
import { createHash, randomUUID } from "node:crypto";
import { closeSync, openSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Signature } from "../../runtime/description.js";
import { InputError, unknownName } from "../../runtime/errors.js";
import type { Profiles } from "../../runtime/inputs.js";
import { writing } from "../../runtime/node/files.js";
import { type Axis, AXIS_NAMES } from "../../runtime/slab.js";
import { axesOf } from "./axes.js";
import { fieldsAmong, withStandIns } from "./fields.js";
import { type Column, Rows } from "./rows.js";
import type { Table } from "./table.js";

export interface TableUse {
  /** The signature of the case's solver, were the case to set these fields too. */
  signatureWith(fields: readonly string[]): Signature;
  readonly grid: readonly Axis[];
  /** The fields that the case itself gives, which come before the table's. */
  readonly given: readonly string[];
  /** The case's boundaries, which may take values from the initial fields. */
  readonly sides: readonly Profiles[];
}

/** The caller closes the table's file. */
export function loadTable(
  path: string,
  { signatureWith, grid, given, sides }: TableUse,
): { table: Table; warnings: string[] } {
  const plain = signatureWith([]);
  const usual = plain.inputs.filter(({ refusal, zeroBecause }) => !refusal && !zeroBecause).map(({ name }) => name);
  const rows = new Rows(path, (name) => spelt(name, plain) !== undefined, `a field, such as ${usual[0] ?? "density"}`);
  const file = scratchFile();
  try {
    const typed = rows.columns.flatMap(({ name }) => spelt(name, plain) ?? [name, name.toLowerCase()]);
    const signature = signatureWith(typed.filter((name) => !usual.includes(name)));
    const headings = rows.columns.map(({ name }) => spelt(name, signature));
    const names = withStandIns(headings, signature, given);
    const coordinates = placesOf(signature).flatMap((name, place) => (names.includes(name) ? [{ name, place }] : []));
    const fields = fieldsAmong(names, signature, given, sides);
    if (fields.length === 0)
      throw new InputError(`${path} has no column that the case needs; it takes ${usual.join(", ")}`);
    const chosen = [...coordinates.map(({ name }) => name), ...fields];
    for (const name of chosen) {
      if (names.indexOf(name) !== names.lastIndexOf(name)) throw new InputError(`${path} has two columns ${name}`);
      checkUnit(path, { ...rows.columns[names.indexOf(name)], name }, signature);
    }

    const { count, uniform, sha256 } = spool(
      rows,
      chosen.map((name) => names.indexOf(name)),
      file,
      chosen.join(),
    );
    if (count === 0) throw new InputError(`${path} has no numbers below its header`);
    const numbers = { path, file, rows: count, width: chosen.length };
    const table: Table = {
      ...numbers,
      fields: fields
        .map((name) => ({ name, column: chosen.indexOf(name), uniform: uniform[chosen.indexOf(name)] }))
        // A column of zeros is no reason for a larger solver.
        .filter((field) => usual.includes(field.name) || field.uniform !== 0),
      axes: axesOf(numbers, coordinates, grid, signature.mapped),
      cells: grid.map(({ cells }) => cells),
      sha256,
    };
    const strangers = rows.columns.filter(({ name }, column) => name && !names[column]);
    return {
      table,
      warnings: strangers.map(
        ({ name }) => `${path} has a column that is not used: ${unknownName("field", name, usual)}`,
      ),
    };
  } catch (error) {
    closeSync(file);
    throw error;
  } finally {
    rows.close();
  }
}

const placesOf = ({ nodes }: Signature): readonly string[] => (nodes ? ["x", "vx", "vy"] : AXIS_NAMES);

/** The coordinate, input or output that a heading names, in whatever case. */
function spelt(typed: string, signature: Signature): string | undefined {
  const names = [...placesOf(signature), ...[...signature.inputs, ...signature.outputs].map(({ name }) => name)];
  return names.find((name) => name.toLowerCase() === typed.toLowerCase());
}

/** It loses its name at once, so that nothing is left behind however the process ends. */
function scratchFile(): number {
  const path = join(tmpdir(), `kinegen-${randomUUID()}`);
  const file = openSync(path, "wx+", 0o600);
  rmSync(path);
  return file;
}

function checkUnit(path: string, { name, unit }: Column, { inputs, lengthUnit }: Signature): void {
  const own = AXIS_NAMES.some((axis) => axis === name) ? lengthUnit : inputs.find((input) => input.name === name)?.unit;
  if (unit && own && unit.replaceAll(" ", "") !== own)
    throw new InputError(`${path} gives ${name} in ${unit}, and it must be in ${own}`);
}

function spool(
  rows: Rows,
  chosen: readonly number[],
  file: number,
  names: string,
): { count: number; uniform: (number | undefined)[]; sha256: string } {
  const [hash, batch] = [createHash("sha256").update(names), new Float64Array(4096 * chosen.length)];
  let [count, used, uniform]: [number, number, (number | undefined)[]] = [0, 0, []];
  const flush = (): void => {
    hash.update(batch.subarray(0, used));
    writing(`a scratch file in ${tmpdir()}`, () => writeFileSync(file, batch.subarray(0, used)));
    used = 0;
  };
  rows.read(chosen, (values) => {
    if (count++ === 0) uniform = [...values];
    values.forEach((value, n) => value === uniform[n] || (uniform[n] = undefined));
    batch.set(values, used);
    if ((used += values.length) === batch.length) flush();
  });
  flush();
  return { count, uniform, sha256: hash.digest("hex") };
}
