/** Prints kernels as C with the vector extensions of GCC and Clang. The lanes of a vector are neighbouring cells. */
import { FIRST_REDUCTION, FRAME } from "../../runtime/backend.js";
import type { Operator } from "../ir/expression.js";
import { calleesIn, fieldsIn, type Local, type Procedure, type Term, termsIn } from "../ir/program.js";
import { atom, bound, CurlyPrinter, type Effect, indent, infix, type Phrase, type Special } from "./curly.js";
import { link } from "./link.js";
import { ConstantPool } from "./pool.js";
import { render } from "./templates.js";
import { commentText, headerOf, type Unit } from "./unit.js";

/** One translation unit. A solver's kernels may be shared out over several, to be compiled side by side. */
export function printC(unit: Unit): string {
  const pool = new ConstantPool();
  const functions = link(unit.kernels).definitions.map(({ layout, procedure }) =>
    new CPrinter(layout, pool, unit).function(procedure),
  );
  const constants = pool.constants.map(({ name, value, origin }) => ({
    name,
    value: double(value),
    origin: commentText(origin),
  }));
  const tables = pool.tables.map(({ name, integers, entries }) => ({
    name,
    type: integers ? "int" : "double",
    values: entries.map(({ value }) => (integers ? value : double(value))).join(", "),
  }));
  // Each lane fetches from pools by itself, and a thread seldom has many replicas.
  const wide = !unit.kernels.some(({ layout }) => termsIn(layout.program.body).some(({ kind }) => kind === "fetch"));
  return render("kernels.c", { header: headerOf(unit), wide, unfused: unit.unfused, constants, tables, functions });
}

function double(value: number): string {
  return /^-?\d+$/.test(String(value)) ? `${value}.0` : String(value);
}

/** Vectors, of up to 64 bytes. */
const MOST_ON_STACK = 1 << 16;

const CONTEXT = "heap, frame, slots, cell, active";

const FUNCTIONS: Readonly<Partial<Record<Operator, string>>> = { select: "pick", powerOfTwo: "power_of_two" };

const comparison = (a: Phrase, sign: string, b: Phrase): Phrase => ({
  text: `(mask)(${infix(a, sign, b, 4).text})`,
  binding: 7,
});

/** A choice between the two values that it compares is one instruction, which treats NaN and -0 as the choice does. */
function extremeOf([condition, yes, no]: readonly Phrase[]): string | undefined {
  if (condition.text === comparison(yes, "<", no).text) return `min_of(${yes.text}, ${no.text})`;
  if (condition.text === comparison(no, "<", yes).text) return `max_of(${yes.text}, ${no.text})`;
  return undefined;
}

class CPrinter extends CurlyPrinter {
  protected readonly counterType: string = "ptrdiff_t";
  private calls?: readonly Procedure[];

  function(procedure: Procedure): string {
    const { program, fields, slotCount } = this.layout;
    const at = (name: (typeof FRAME)[number]): string => `frame[${FRAME.indexOf(name)}]`;
    const preamble = [
      `ptrdiff_t stride = ${at("stride")}, strideY = ${at("strideY")}, strideZ = ${at("strideZ")};`,
      `const double *const parameters = heap + ${at("parameters")};`,
      `double *const results = heap + ${at("results")};`,
      ...fieldsIn(procedure.body).map(
        (field) => `double *const ${field} = heap + frame[${FRAME.length + fields.indexOf(field)}];`,
      ),
    ];
    const counters = this.counterArguments(procedure).map((name) => `, ptrdiff_t ${name}`);
    const name = this.layout.functionName(procedure);
    const isShared = this.layout.shared.names.has(procedure);
    // Parts stay apart, or the compiler would put together the long function that they were cut from.
    const linkage = isShared ? "INLINE" : procedure.routine ? "static inline" : "static __attribute__((noinline))";
    let head = `${linkage} void ${name}(CONTEXT${counters.join("")}) {`;
    if (procedure === program) {
      head = `void kinegen_${program.name}(double *heap, const int32_t *frame) {`;
      preamble.push(
        `const ptrdiff_t first = ${at("first")}, countX = ${at("countX")}, countY = ${at("countY")}, countZ = ${at("countZ")};`,
        `${slotCount > MOST_ON_STACK ? "static _Thread_local " : ""}vec slots[${Math.max(1, slotCount)}];`,
        "const ptrdiff_t cell = 0;",
        "const mask active = first_lanes(LANES);",
      );
    }
    return [
      `/* ${commentText(procedure.purpose)} */`,
      head,
      ...indent([...preamble, ...this.lines(procedure.body)]),
      "}",
      ...(isShared ? [`static inline void ${name}_call(CONTEXT) { ${name}(${CONTEXT}); }`] : []),
    ].join("\n");
  }

  /**
   * A compiler inlines a function that is called from one place, whatever its length, and weighs up the others. A shared
   * routine has many callers, so a kernel that calls it once insists, and any other leaves the choice to a wrapper.
   */
  private callee(procedure: Procedure): string {
    const name = this.layout.functionName(procedure);
    if (!this.layout.shared.names.has(procedure)) return name;
    this.calls ??= this.layout.procedures.flatMap(({ body }) => calleesIn(body));
    return this.calls.indexOf(procedure) === this.calls.lastIndexOf(procedure) ? name : `${name}_call`;
  }

  private get suffix(): string {
    const { singleLane, manyStreams } = this.layout.program;
    return singleLane ? "_one" : manyStreams ? "_ahead" : "";
  }

  protected literal(value: number): string {
    return double(value);
  }

  protected broadcast(scalar: string): Phrase {
    return atom(`splat(${scalar})`);
  }

  protected operation(operator: Operator, operands: readonly Phrase[]): Phrase {
    const [a, b] = operands;
    switch (operator) {
      case "less":
      case "lessEqual":
        return comparison(a, operator === "less" ? "<" : "<=", b);
      case "and":
        return infix(a, "&", b, 3);
      case "or":
        return infix(a, "|", b, 2);
      case "not":
        return { text: `~${bound(a, 8)}`, binding: 7 };
      default: {
        const extreme = operator === "select" ? extremeOf(operands) : undefined;
        return atom(
          extreme ?? `${FUNCTIONS[operator] ?? `${operator}_of`}(${operands.map(({ text }) => text).join(", ")})`,
        );
      }
    }
  }

  protected special(term: Special): Phrase {
    switch (term.kind) {
      case "truth":
        return atom(`first_lanes(${term.value ? "LANES" : 0})`);
      case "load":
        return atom(`load${this.suffix}(${term.access.field} + (${this.address(term.access)}))`);
      case "lookup":
        return atom(
          `lookup(${this.pool.table(term.table)}, ${term.table.entries.length - 1}, ${this.phrase(term.position).text})`,
        );
      case "fetch":
        return atom(`fetch(${term.field}, ${this.phrase(term.position).text})`);
      case "masked": {
        const value = this.phrase(term.value).text;
        const idle = this.phrase(term.idle).text;
        return atom(
          term.idle.kind === "truth"
            ? `((${value} & active) | (${idle} & ~active))`
            : `pick(active, ${value}, ${idle})`,
        );
      }
    }
  }

  protected readSlot(slot: string, local: Local): Phrase {
    return atom(local.isCondition ? `((mask)${slot})` : slot);
  }

  protected writeSlot(value: Phrase, local: Local): string {
    return local.isCondition ? `(vec)(${value.text})` : value.text;
  }

  protected declare(local: Local, name: string): string {
    return `${local.mutable ? "" : "const "}${local.isCondition ? "mask" : "vec"} ${name}`;
  }

  protected effect(instruction: Effect): string[] {
    switch (instruction.kind) {
      case "store": {
        const { access, value } = instruction;
        return [`store${this.suffix}(${access.field} + (${this.address(access)}), ${this.phrase(value).text});`];
      }
      case "prefetch":
        return [`prefetch(${instruction.field}, ${this.phrase(instruction.value).text});`];
      case "when": {
        const lane = (term: Term): string => `${bound(this.phrase(term), 9)}[lane]`;
        const puts = instruction.puts.map(
          ({ field, position, value, adds }) =>
            `${field}[(ptrdiff_t)${lane(position)}] ${adds ? "+=" : "="} ${lane(value)};`,
        );
        return [`for_lanes(${this.phrase(instruction.value).text}) {`, ...indent(puts), "}"];
      }
      case "require":
        return [`require_that(${this.phrase(instruction.value).text}, active, results, cell, ${instruction.code});`];
      case "report":
        return [
          `results[${FIRST_REDUCTION + instruction.position}] = ${instruction.reduction}_of_lanes(${this.phrase(instruction.value).text});`,
        ];
      case "exitWhen":
        return [`if (!any(~${bound(this.phrase(instruction.value), 8)})) break;`];
      case "call": {
        const { procedure } = instruction;
        return [`${this.callee(procedure)}(${[CONTEXT, ...this.counterArguments(procedure)].join(", ")});`];
      }
      case "sweep": {
        const { singleLane, manyStreams } = this.layout.program;
        const step = singleLane ? "1" : "LANES";
        const lanes = singleLane ? "1" : "row + countX - cell";
        const body = [
          ...(manyStreams ? ["forget(stride);"] : []),
          `const mask active = first_lanes(${lanes});`,
          ...this.lines(instruction.body),
        ];
        return this.sweep("const ptrdiff_t", `cell += ${step}`, body);
      }
    }
  }
}
