/** The syntax that TypeScript and C have in common. */
import type { Access, Constant, Index, Operator } from "../ir/expression.js";
import type { Instruction, Local, Procedure, Term } from "../ir/program.js";
import { type Layout, slopeOf } from "./layout.js";
import type { ConstantPool } from "./pool.js";
import { commentText, type Unit } from "./unit.js";

/** Source text, with how tightly its outermost operator binds. */
export interface Phrase {
  readonly text: string;
  readonly binding: number;
}

/** What each language spells in its own way. */
export type Special = Extract<Term, { kind: "truth" | "load" | "lookup" | "fetch" | "masked" }>;
export type Effect = Exclude<Instruction, { kind: "define" | "assign" | "loop" }>;

export const atom = (text: string): Phrase => ({ text, binding: 9 });
export const bound = ({ text, binding }: Phrase, least: number): string => (binding < least ? `(${text})` : text);
export const indent = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

/** The right operand is always bracketed at equal strength, since floating-point sums do not associate. */
export function infix(left: Phrase, symbol: string, right: Phrase, binding: number): Phrase {
  return { text: `${bound(left, binding)} ${symbol} ${bound(right, binding + 1)}`, binding };
}

const ARITHMETIC: Readonly<Partial<Record<Operator, readonly [string, number]>>> = {
  add: ["+", 5],
  sub: ["-", 5],
  mul: ["*", 6],
  div: ["/", 6],
};

/** Prints one function. */
export abstract class CurlyPrinter {
  /** The names from outside its body that it has used so far. */
  protected readonly mentions: Set<string> = new Set();

  constructor(
    protected readonly layout: Layout,
    protected readonly pool: ConstantPool,
    private readonly unit: Pick<Unit, "parameters" | "axes">,
  ) {}

  /** The type of a loop counter. */
  protected abstract readonly counterType: string;
  protected abstract literal(value: number): string;
  /** Makes a value that all cells share usable beside values of cells. */
  protected abstract broadcast(scalar: string): Phrase;
  protected abstract operation(operator: Operator, operands: readonly Phrase[]): Phrase;
  protected abstract special(term: Special): Phrase;
  protected abstract readSlot(slot: string, local: Local): Phrase;
  protected abstract writeSlot(value: Phrase, local: Local): string;
  protected abstract declare(local: Local, name: string): string;
  protected abstract effect(instruction: Effect): string[];

  protected use(name: string): string {
    this.mentions.add(name);
    return name;
  }

  protected lines(body: readonly Instruction[]): string[] {
    return body.flatMap((instruction) => {
      switch (instruction.kind) {
        case "define":
        case "assign":
          return [this.assignment(instruction.local, this.phrase(instruction.value), instruction.kind === "define")];
        case "loop": {
          const name = this.layout.nameOf(instruction.counter);
          const head = `for (${this.counterType} ${name} = 0; ${name} < ${instruction.counter.count}; ${name}++) {`;
          return [head, ...indent(this.lines(instruction.body)), "}"];
        }
        case "store":
          if (!instruction.access.scratch) return this.effect(instruction);
          return [`${this.scratch(instruction.access)} = ${this.phrase(instruction.value).text};`];
        default:
          return this.effect(instruction);
      }
    });
  }

  protected phrase(term: Term): Phrase {
    switch (term.kind) {
      case "constant":
        return this.constant(term);
      case "parameter":
        return this.broadcast(`${this.use("parameters")}[${this.unit.parameters.indexOf(term.name)}]`);
      case "entry":
        return this.broadcast(`${this.pool.table(term.table)}[${this.layout.nameOf(term.counter)}]`);
      case "local": {
        const slot = this.slotOf(term.local);
        return slot ? this.readSlot(slot, term.local) : atom(this.layout.nameOf(term.local));
      }
      case "operation": {
        const operands = term.operands.map((operand) => this.phrase(operand));
        const arithmetic = ARITHMETIC[term.operator];
        if (arithmetic) return infix(operands[0], arithmetic[0], operands[1], arithmetic[1]);
        if (term.operator === "neg") return { text: `-${bound(operands[0], 8)}`, binding: 7 };
        return this.operation(term.operator, operands);
      }
      default:
        return term.kind === "load" && term.access.scratch ? atom(this.scratch(term.access)) : this.special(term);
    }
  }

  /** The position of a value within its field. */
  protected address({ component, offset }: Access): string {
    const scaled = (value: Index, unit?: string): string[] => {
      const text = this.integer(value);
      if (text === "0") return [];
      if (!unit) return [text];
      this.use(unit);
      if (text === "1" || text === "-1") return [text.replace("1", unit)];
      return [`${/ [+-] /.test(text) ? `(${text})` : text} * ${unit}`];
    };
    const parts = [
      ...scaled(component, "stride"),
      "cell",
      ...scaled(offset[0]),
      ...scaled(offset[1], "strideY"),
      ...scaled(offset[2], "strideZ"),
    ];
    return parts.join(" + ").replaceAll("+ -", "- ");
  }

  /**
   * The loops over the rows of the grid, around one over the cells of a row.
   * @param constant What declares an integer that does not change.
   */
  protected sweep(constant: string, advance: string, body: readonly string[]): string[] {
    const across = ["Y", "Z"].slice(0, Math.max(0, (this.unit.axes ?? 3) - 1));
    const loop = (name: string, from: string, end: string, step: string, inner: readonly string[]): string[] => [
      this.layout.program.backward
        ? `for (${this.counterType} ${name} = ${end} - 1; ${name} >= ${from}; ${name}--) {`
        : `for (${this.counterType} ${name} = ${from}; ${name} < ${end}; ${step}) {`,
      ...indent(inner),
      "}",
    ];
    const row = [
      `${constant} row = ${[this.use("first"), ...across.map((axis) => `${axis.toLowerCase()} * ${this.use(`stride${axis}`)}`)].join(" + ")};`,
      ...loop("cell", "row", `row + ${this.use("countX")}`, advance, body),
    ];
    return across.reduce(
      (inner, axis) => loop(axis.toLowerCase(), "0", this.use(`count${axis}`), `${axis.toLowerCase()}++`, inner),
      row,
    );
  }

  protected counterArguments(procedure: Procedure): string[] {
    return this.layout.countersFor(procedure).map((counter) => this.layout.nameOf(counter));
  }

  private scratch(access: Access): string {
    return `slots[${this.integer(this.layout.slotOf(access))} /* ${access.field} */]`;
  }

  private constant(constant: Constant): Phrase {
    return this.broadcast(this.pool.spell(constant, (value) => this.literal(value)));
  }

  private integer({ base, terms }: Index): string {
    const parts = terms.map(({ counter, values }) => {
      const name = this.layout.nameOf(counter);
      const slope = slopeOf(values);
      if (slope === undefined) return `${this.pool.indices(`${counter.name}.shift`, values)}[${name}]`;
      return slope === 1 ? name : `${slope} * ${name}`;
    });
    return [...parts, ...(base !== 0 || parts.length === 0 ? [base] : [])].join(" + ").replaceAll("+ -", "- ");
  }

  private slotOf(local: Local): string | undefined {
    const slot = this.layout.slots.get(local);
    if (slot === undefined) return undefined;
    return local.name ? `slots[${slot} /* ${commentText(local.name)} */]` : `slots[${slot}]`;
  }

  private assignment(local: Local, value: Phrase, first: boolean): string {
    const slot = this.slotOf(local);
    if (slot) return `${slot} = ${this.writeSlot(value, local)};`;
    const name = this.layout.nameOf(local);
    return `${first ? this.declare(local, name) : name} = ${value.text};`;
  }
}
