/** Prints kernels as TypeScript: one cell at a time, on typed arrays, allocating nothing. */
import { FIRST_REDUCTION } from "../../runtime/backend.js";
import { describeCount } from "../ir/count.js";
import type { Operator } from "../ir/expression.js";
import { fieldsIn, instructionsIn, type Local, type Procedure, proceduresOf, termsIn } from "../ir/program.js";
import { atom, bound, CurlyPrinter, type Effect, indent, infix, type Phrase, type Special } from "./curly.js";
import { type Definition, link } from "./link.js";
import { ConstantPool } from "./pool.js";
import { render } from "./templates.js";
import { commentText, headerOf, type Unit } from "./unit.js";

export interface TypeScriptFunction {
  readonly name: string;
  readonly comment: readonly string[];
  readonly isKernel: boolean;
  readonly parameters: readonly { readonly name: string; readonly type: string }[];
  readonly body: readonly string[];
  /** The names that it needs from its launch, its module or the runtime. */
  readonly mentions: ReadonlySet<string>;
}

/** What `kernelModules` makes kernels.ts of, and the constants that it imports. */
export interface TypeScriptSource {
  readonly header: readonly string[];
  readonly functions: readonly TypeScriptFunction[];
  readonly slotCount: number;
  /** The text of constants.ts. It comes from a template, so that an audit can read it without loading a compiler. */
  readonly constants: string;
  /** What that exports. */
  readonly values: Readonly<Record<string, number | readonly number[]>>;
}

export function printTypeScript(unit: Unit): TypeScriptSource {
  const pool = new ConstantPool();
  const { shared, kernels, slotCount } = link(unit.kernels);
  const print = ({ layout, procedure }: Definition, ...notes: string[]): TypeScriptFunction =>
    new TypeScriptPrinter(layout, pool, unit).function(procedure, notes);
  const functions = [
    ...kernels.flatMap(({ layout, count, definitions }) => [
      print({ layout, procedure: layout.program }, `${describeCount(count)}.`),
      ...definitions.slice(0, -1).map((helper) => print(helper)),
    ]),
    ...shared.map((routine) => print(routine)),
  ];
  const header = headerOf(unit);
  const constants = pool.constants.map((constant) => ({ ...constant, origin: commentText(constant.origin) }));
  return {
    header,
    functions,
    slotCount,
    constants: render("constants.ts", { header, constants, tables: pool.tables }),
    values: Object.fromEntries([
      ...pool.constants.map(({ name, value }) => [name, value]),
      ...pool.tables.map(({ name, entries }) => [name, entries.map(({ value }) => value)]),
    ]),
  };
}

/** Which of the kernel's own variables a procedure must be handed, for itself or for those that it calls. */
function needs(procedure: Procedure): { launch: boolean; cell: boolean } {
  const bodies = [...proceduresOf(procedure)].flatMap(({ body }) => body);
  const items = [...instructionsIn(bodies), ...termsIn(bodies)];
  const cell = items.some((item) => item.kind === "require" || ("access" in item && !item.access.scratch));
  return { launch: cell || items.some(({ kind }) => ["parameter", "report", "fetch", "when"].includes(kind)), cell };
}

class TypeScriptPrinter extends CurlyPrinter {
  protected readonly counterType: string = "let";

  function(procedure: Procedure, notes: readonly string[]): TypeScriptFunction {
    const { layout, mentions } = this;
    const isKernel = procedure === layout.program;
    const { launch, cell } = needs(procedure);
    const integers = isKernel ? [] : [...(cell ? ["cell"] : []), ...this.counterArguments(procedure)];
    const lines = this.lines(procedure.body);
    const used = (names: readonly string[]): string[] => names.filter((name) => mentions.has(name));
    const unpack = (names: readonly string[], from: string): string[] =>
      names.length > 0 ? [`const { ${names.join(", ")} } = ${from};`] : [];
    return {
      name: layout.functionName(procedure),
      comment: [procedure.purpose, ...notes],
      isKernel,
      parameters: [
        ...(launch || isKernel ? [{ name: "launch", type: "Launch" }] : []),
        ...integers.map((name) => ({ name, type: "number" })),
      ],
      body: [
        ...unpack(fieldsIn(procedure.body), "launch.fields"),
        ...unpack(used(["parameters", "results"]), "launch"),
        ...unpack(used(["first", "countX", "countY", "countZ", "strideY", "strideZ", "stride"]), "launch.box"),
        ...lines,
      ],
      mentions,
    };
  }

  protected literal(value: number): string {
    return String(value);
  }

  protected broadcast(scalar: string): Phrase {
    return { text: scalar, binding: scalar.startsWith("-") ? 7 : 9 };
  }

  protected operation(operator: Operator, [a, b, c]: readonly Phrase[]): Phrase {
    switch (operator) {
      case "less":
        return infix(a, "<", b, 4);
      case "lessEqual":
        return infix(a, "<=", b, 4);
      case "and":
        return infix(a, "&&", b, 3);
      case "or":
        return infix(a, "||", b, 2);
      case "not":
        return { text: `!${bound(a, 8)}`, binding: 7 };
      case "select":
        return { text: `${bound(a, 2)} ? ${bound(b, 2)} : ${bound(c, 2)}`, binding: 1 };
      case "powerOfTwo":
        return atom(`${this.use("POWERS_OF_TWO")}[(${bound(a, 5)} + 1023) & 2047]`);
      case "exponent":
        return atom(`((${this.use("BITS")}[0] = ${a.text}), (WORDS[1] >>> 20) - 1023)`);
      default:
        return atom(`Math.${operator}(${a.text})`);
    }
  }

  protected special(term: Special): Phrase {
    switch (term.kind) {
      case "truth":
        return atom(String(term.value));
      case "load":
        return atom(`${term.access.field}[${this.address(term.access)}]`);
      case "lookup": {
        const position = `Math.min(Math.max(${this.phrase(term.position).text}, 0), ${term.table.entries.length - 1}) | 0`;
        return atom(`${this.pool.table(term.table)}[${position}]`);
      }
      case "fetch":
        return atom(`${term.field}[${bound(this.phrase(term.position), 5)} | 0]`);
      case "masked":
        return this.phrase(term.value);
    }
  }

  protected readSlot(slot: string, local: Local): Phrase {
    return local.isCondition ? { text: `${slot} !== 0`, binding: 3.5 } : atom(slot);
  }

  protected writeSlot(value: Phrase, local: Local): string {
    if (!local.isCondition) return value.text;
    return value.text === "false" ? "0" : `${bound(value, 2)} ? 1 : 0`;
  }

  protected declare(local: Local, name: string): string {
    return local.mutable ? `let ${name}: ${local.isCondition ? "boolean" : "number"}` : `const ${name}`;
  }

  protected effect(instruction: Effect): string[] {
    switch (instruction.kind) {
      case "store":
        return [
          `${instruction.access.field}[${this.address(instruction.access)}] = ${this.phrase(instruction.value).text};`,
        ];
      case "prefetch":
        return [
          `void ${this.phrase(instruction.value).text}; // Only C can fetch this entry of ${instruction.field} ahead.`,
        ];
      case "when": {
        const puts = instruction.puts.map(
          ({ field, position, value, adds }) =>
            `${this.phrase({ kind: "fetch", field, position }).text} ${adds ? "+=" : "="} ${this.phrase(value).text};`,
        );
        return [`if (${this.phrase(instruction.value).text}) {`, ...indent(puts), "}"];
      }
      case "require": {
        const { field, reason } = this.layout.program.failures[instruction.code];
        const comment = commentText(`${field} ${reason}`);
        return [
          `// Unless this holds, ${comment}.`,
          `if (!${bound(this.phrase(instruction.value), 8)}) ${this.use("fail")}(${this.use("results")}, cell, ${instruction.code});`,
        ];
      }
      case "report":
        return [
          `${this.use("results")}[${FIRST_REDUCTION + instruction.position}] = ${this.phrase(instruction.value).text};`,
        ];
      case "exitWhen":
        return [`if (${this.phrase(instruction.value).text}) break;`];
      case "call": {
        const { procedure } = instruction;
        const context = Object.entries(needs(procedure)).flatMap(([name, needed]) => (needed ? [name] : []));
        return [
          `${this.layout.functionName(procedure)}(${[...context, ...this.counterArguments(procedure)].join(", ")});`,
        ];
      }
      case "sweep":
        return this.sweep("const", "cell++", this.lines(instruction.body));
    }
  }
}
