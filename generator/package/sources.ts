/** The files of a solver that are made for reading. The same request gives the same bytes. */
import type { Compilation } from "../compile.js";
import type { Module } from "../emit/modules.js";
import type { TypeScriptSource } from "../emit/typescript.js";

const LINE_WIDTH = 120;

/** @param runtime The module that the solver imports the runtime from. */
export async function solverModules(
  { unit, description }: Compilation,
  printed: TypeScriptSource,
  runtime: string,
): Promise<Record<string, Module | string>> {
  const { kernelModules, solverModule } = await import("../emit/modules.js");
  return {
    "solver.ts": solverModule(unit.provenance, compactJson(description), runtime),
    ...kernelModules(printed, runtime),
  };
}

/** JSON in which whatever fits on a line is on one. Below the top two levels, a line is `innerWidth` wide. */
export function compactJson(value: unknown, innerWidth: number = LINE_WIDTH, indent: string = ""): string {
  const flat = JSON.stringify(value, null, 1).replace(/\n */g, " ").replaceAll("[ ", "[").replaceAll(" ]", "]");
  const width = indent.length > 2 ? innerWidth : LINE_WIDTH;
  if (typeof value !== "object" || value === null || indent.length + flat.length < width - 16) return flat;
  const inner = `${indent}  `;
  if (Array.isArray(value) && value.every((item) => typeof item === "number")) {
    return `[\n${(value.join(", ").match(/\S.{0,100}(?= |$)/g) ?? []).map((line) => inner + line).join("\n")}\n${indent}]`;
  }
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  const lines = entries.map(
    ([key, item]) =>
      `${inner}${Array.isArray(value) ? "" : `${JSON.stringify(key)}: `}${compactJson(item, innerWidth, inner)}`,
  );
  return Array.isArray(value) ? `[\n${lines.join(",\n")}\n${indent}]` : `{\n${lines.join(",\n")}\n${indent}}`;
}
