/**
 * Builds the modules of emitted TypeScript with ts-morph. Import this file late, since that loads a whole compiler.
 * ts-morph parses a file again after every edit, so each is described in full and added once, with its bodies as text.
 */
import {
  type FunctionDeclarationStructure,
  type ImportDeclarationStructure,
  type StatementStructures,
  StructureKind,
  VariableDeclarationKind,
  type VariableStatementStructure,
} from "ts-morph";
import { indent } from "./curly.js";
import type { TypeScriptFunction, TypeScriptSource } from "./typescript.js";
import { commentText } from "./unit.js";

/** The statements of a module. Comments are text, and so are long lists, whose closing line ts-morph would indent. */
export type Module = readonly (StatementStructures | string)[];

/** @param runtime The module that the kernels import their types from. */
export function kernelModules(printed: TypeScriptSource, runtime: string): Record<string, Module | string> {
  return { "kernels.ts": kernelsModule(printed, runtime), "constants.ts": printed.constants };
}

function kernelsModule({ header, values, slotCount, functions }: TypeScriptSource, runtime: string): Module {
  const uses = (name: string): boolean => functions.some(({ mentions }) => mentions.has(name));
  const onlyIf = <T>(wanted: boolean, ...items: T[]): T[] => (wanted ? items : []);
  const names = Object.keys(values);
  const lines = `${names.join(", ")},`.match(/\S.{0,114},(?= |$)/g) ?? [];
  const powers = "Float64Array.from({ length: 2048 }, (_, biased) => 2 ** (biased - 1023))";
  return paragraphs(
    commentsOf(header),
    [
      importOf(runtime, onlyIf(uses("fail"), "fail"), ["Launch"]),
      ...onlyIf<ImportDeclarationStructure>(names.length > 0, {
        kind: StructureKind.ImportDeclaration,
        moduleSpecifier: "./constants.js",
        namespaceImport: "constants",
      }),
    ],
    onlyIf(
      names.length > 0,
      "// The engine folds a module's own constants into machine code, but reloads imported ones at every use.",
      ["const {", ...indent(lines), "} = constants;"].join("\n"),
    ),
    onlyIf(slotCount > 0, {
      ...constant("slots", "Float64Array", `new Float64Array(${slotCount})`),
      docs: ["Values on their way between functions. Passing them as arguments would allocate."],
    }),
    onlyIf(
      uses("BITS"),
      {
        ...constant("BITS", "Float64Array", "new Float64Array(1)"),
        docs: ["A double and its two halves, low half first."],
      },
      constant("WORDS", "Uint32Array", "new Uint32Array(BITS.buffer)"),
    ),
    onlyIf(uses("POWERS_OF_TWO"), constant("POWERS_OF_TWO", "Float64Array", powers)),
    functions.map(declarationOf),
  );
}

/** @param description The solver's description, as an expression. */
export function solverModule(header: readonly string[], description: string, runtime: string): Module {
  return paragraphs(
    commentsOf(header),
    [
      { kind: StructureKind.ImportDeclaration, moduleSpecifier: "./kernels.js", namespaceImport: "kernels" },
      importOf(runtime, ["Solver", "typescriptBackend"], ["Backend", "Setup", "SolverDescription"]),
    ],
    [
      {
        kind: StructureKind.ExportDeclaration,
        moduleSpecifier: runtime,
        namedExports: ["InputError", "StateError", "wasmBackend"],
      },
    ],
    [
      {
        kind: StructureKind.Function,
        docs: ["A solver at its start. It runs the kernels of kernels.ts, unless it is given another back end."],
        isExported: true,
        name: "createSolver",
        parameters: [
          { name: "setup", type: "Setup" },
          { name: "backend", type: "Backend", initializer: "typescriptBackend(kernels)" },
        ],
        returnType: "Solver",
        statements: "return new Solver(description, backend, setup);",
      },
      `export const description: SolverDescription = ${description};`,
    ],
  );
}

/** With an empty line between those that have anything in them. */
function paragraphs(...groups: readonly Module[]): Module {
  return groups.filter((group) => group.length > 0).flatMap((group, n) => (n > 0 ? ["\n", ...group] : group));
}

const commentsOf = (lines: readonly string[]): string[] => lines.map((line) => `// ${commentText(line)}`);

function importOf(from: string, values: readonly string[], types: readonly string[]): ImportDeclarationStructure {
  const namedImports = [...values, ...types.map((name) => ({ name, isTypeOnly: true }))];
  return { kind: StructureKind.ImportDeclaration, moduleSpecifier: from, namedImports };
}

function constant(name: string, type: string, value: string): VariableStatementStructure {
  return {
    kind: StructureKind.VariableStatement,
    declarationKind: VariableDeclarationKind.Const,
    declarations: [{ name, type, initializer: value }],
  };
}

function declarationOf({
  name,
  comment,
  isKernel,
  parameters,
  body,
}: TypeScriptFunction): FunctionDeclarationStructure {
  return {
    kind: StructureKind.Function,
    docs: [comment.map(commentText).join("\n")],
    isExported: isKernel,
    name,
    parameters: [...parameters],
    returnType: "void",
    statements: body.join("\n"),
  };
}
