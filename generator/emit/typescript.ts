/** Prints kernels as TypeScript: one cell at a time, on typed arrays, allocating nothing. */
import { FIRST_REDUCTION } from "../../runtime/backend.js";
import { describeCount } from "../ir/count.js";
import type { Operator } from "../ir/expression.js";
import { fieldsIn, instructionsIn, type Local, type Procedure, proceduresOf, termsIn } from "../ir/program.js";
import { atom, bound, CurlyPrinter, type Effect, indent, infix, type Phrase, type Special } from "./curly.js";
import { ConstantPool } from "./pool.js";
import { render } from "./templates.js";
import { commentText, headerOf, type Unit } from "./unit.js";

/** Where a generated package keeps its copy of the runtime. */
export const PACKAGE_RUNTIME = "./runtime/index.js";

export interface TypeScriptSource {
  readonly kernels: string;
  readonly constants: string;
  /** What that exports. */
  readonly values: Readonly<Record<string, number | readonly number[]>>;
}

/** @param runtime The module that the kernels import their types from. */
export function printTypeScript(unit: Unit, runtime: string): TypeScriptSource {
  const pool = new ConstantPool();
  const functions = unit.kernels.flatMap(({ layout, count }) => {
    const printer = new TypeScriptPrinter(layout, pool, unit);
    const helpers = layout.procedures.slice(0, -1).map((procedure) => printer.helper(procedure));
    return [printer.kernel(describeCount(count)), ...helpers];
  });
  const mentions = (word: string): boolean => functions.some((text) => text.includes(word));
  const constants = pool.constants.map((constant) => ({ ...constant, origin: commentText(constant.origin) }));
  const shared = { header: headerOf(unit), constants, tables: pool.tables };
  return {
    values: Object.fromEntries([
      ...pool.constants.map(({ name, value }) => [name, value]),
      ...pool.tables.map(({ name, entries }) => [name, entries.map(({ value }) => value)]),
    ]),
    constants: render("constants.ts", shared),
    kernels: render("kernels.ts", {
      ...shared,
      runtime,
      functions,
      names: wrapList([...pool.constants, ...pool.tables].map(({ name }) => name)),
      slots: Math.max(...unit.kernels.map(({ layout }) => layout.slotCount)),
      uses: { fail: mentions(" fail("), bits: mentions("WORDS["), powers: mentions("POWERS_OF_TWO[") },
    }),
  };
}

function wrapList(names: readonly string[]): string[] {
  return (
    names
      .map((name) => `${name},`)
      .join(" ")
      .match(/\S.{0,114},(?= |$)/g) ?? []
  );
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

  kernel(cost: string): string {
    const { program } = this.layout;
    const comment = ["/**", ` * ${commentText(program.purpose)}`, ` * ${cost}.`, " */"];
    return [...comment, this.function(`export function ${program.name}`, program, [])].join("\n");
  }

  helper(procedure: Procedure): string {
    const integers = [...(needs(procedure).cell ? ["cell"] : []), ...this.counterArguments(procedure)];
    return `/** ${commentText(procedure.purpose)} */\n${this.function(`function ${procedure.name}`, procedure, integers)}`;
  }

  private function(head: string, procedure: Procedure, integers: readonly string[]): string {
    const body = this.lines(procedure.body);
    const text = body.filter((line) => !line.trimStart().startsWith("//")).join("\n");
    const used = (names: readonly string[]): string[] => names.filter((name) => new RegExp(`\\b${name}\\b`).test(text));
    const unpack = (names: readonly string[], from: string): string[] =>
      names.length > 0 ? [`const { ${names.join(", ")} } = ${from};`] : [];
    const preamble = [
      ...unpack(fieldsIn(procedure.body), "launch.fields"),
      ...unpack(used(["parameters", "results"]), "launch"),
      ...unpack(used(["first", "countX", "countY", "countZ", "strideY", "strideZ", "stride"]), "launch.box"),
    ];
    const launch = needs(procedure).launch ? ["launch: Launch"] : [];
    const signature = [...launch, ...integers.map((name) => `${name}: number`)].join(", ");
    return [`${head}(${signature}): void {`, ...indent([...preamble, ...body]), "}"].join("\n");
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
        return atom(`POWERS_OF_TWO[(${bound(a, 5)} + 1023) & 2047]`);
      case "exponent":
        return atom(`((BITS[0] = ${a.text}), (WORDS[1] >>> 20) - 1023)`);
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
          `if (!${bound(this.phrase(instruction.value), 8)}) fail(results, cell, ${instruction.code});`,
        ];
      }
      case "report":
        return [`results[${FIRST_REDUCTION + instruction.position}] = ${this.phrase(instruction.value).text};`];
      case "exitWhen":
        return [`if (${this.phrase(instruction.value).text}) break;`];
      case "call": {
        const { procedure } = instruction;
        const context = Object.entries(needs(procedure)).flatMap(([name, needed]) => (needed ? [name] : []));
        return [`${procedure.name}(${[...context, ...this.counterArguments(procedure)].join(", ")});`];
      }
      case "sweep":
        return this.sweep("const", "cell++", this.lines(instruction.body));
    }
  }
}
