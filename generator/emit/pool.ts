/** Names the constants and tables of emitted code. This is the one place where a long float is rounded to a double. */
import { remember } from "../algebra/lists.js";
import { Rational } from "../algebra/rational.js";
import type { Constant, Operator, Table } from "../ir/expression.js";
import { plainFraction } from "../ir/graph.js";

export interface NamedConstant {
  readonly name: string;
  readonly value: number;
  /** The fact that it is, or the formula in facts that it was folded from. */
  readonly origin: string;
}

export interface NamedTable {
  readonly name: string;
  readonly integers: boolean;
  readonly entries: readonly Omit<NamedConstant, "name">[];
}

const SYMBOLS: Readonly<Partial<Record<Operator, string>>> = { add: "+", sub: "-", mul: "*", div: "/" };

const WORDS: Readonly<Record<string, string>> = { "+": "plus", "-": "minus", "*": "times", "/": "over" };
const LONGEST_NAME = 40;

export function toDouble(constant: Constant): number {
  const value = constant.value.toNumber();
  if (Number.isFinite(value)) return value;
  throw new RangeError(`the constant ${formulaOf(constant)} = ${constant.value.toExponential(3)} overflows a double`);
}

/** Two constants with the same identity are printed alike. */
export const identityOf = (constant: Constant): string => `${formulaOf(constant)} ${toDouble(constant)}`;

function formulaOf(constant: Constant, nested: boolean = false): string {
  if (constant.fact) return constant.fact.id;
  const plain = constant.exact?.toString() ?? constant.value.toString();
  if (!constant.folded) return nested && plain.includes("/") ? `(${plain})` : plain;
  const { operator, operands } = constant.folded;
  const parts = operands.map((operand) => formulaOf(operand, true));
  if (parts.length === 1) return `${operator === "neg" ? "-" : operator}(${parts[0]})`;
  const text = parts.join(` ${SYMBOLS[operator]} `);
  return nested ? `(${text})` : text;
}

/** A name for a short formula. Longer ones are numbered, and their comments say what they are. */
function inWords(formula: string): string {
  const words = formula
    .replace(/^(.+) \* \1$/, "$1 squared")
    .replace(/^1(?= ?\/)/, "one")
    .replace(/[-+*/]/g, (sign) => ` ${WORDS[sign]} `);
  return words.replace(/\W+/g, " ").length > LONGEST_NAME || /[()]/.test(words)
    ? "folded"
    : words.replace(/^\d/, "c $&");
}

export class ConstantPool {
  private readonly scalars: Map<string, NamedConstant> = new Map();
  private readonly arrays: Map<string, NamedTable> = new Map();
  private readonly known: Map<Table, string> = new Map();
  private readonly taken: Set<string> = new Set(["LANES", "WIDE", "BITS", "WORDS", "POWERS_OF_TWO"]);

  get constants(): NamedConstant[] {
    return [...this.scalars.values()];
  }

  get tables(): NamedTable[] {
    return [...this.arrays.values()];
  }

  /** A literal for a short plain fraction, and otherwise a name. The text is the same in TypeScript and C. */
  spell(constant: Constant, literal: (value: number) => string): string {
    const value = toDouble(constant);
    const fraction = plainFraction(constant);
    if (fraction && Rational.of(value).minus(fraction).isZero()) return literal(value);
    if (fraction && fraction.denominator < 10_000n && Math.abs(value) < 10_000) {
      return `(${literal(Number(fraction.numerator))} / ${literal(Number(fraction.denominator))})`;
    }
    return remember(this.scalars, identityOf(constant), () => {
      const formula = formulaOf(constant);
      const { fact } = constant;
      const closed = fact?.closedForm === undefined ? "" : ` = ${fact.closedForm}`;
      const origin = fact ? `${fact.id}${closed}: ${fact.meaning}` : `= ${formula}`;
      return { name: this.unique(fact?.id ?? inWords(formula)), value, origin };
    }).name;
  }

  table(table: Table): string {
    return remember(this.known, table, () => this.register(table));
  }

  private register({ name, entries }: Table): string {
    const listed = entries.map((entry) => ({ value: toDouble(entry), origin: formulaOf(entry) }));
    const key = `doubles ${listed.map(({ value }) => value).join()}`;
    return remember(this.arrays, key, () => ({ name: this.unique(name), integers: false, entries: listed })).name;
  }

  indices(name: string, values: readonly number[]): string {
    const entries = values.map((value) => ({ value, origin: "" }));
    return remember(this.arrays, `integers ${values.join()}`, () => ({
      name: this.unique(name),
      integers: true,
      entries,
    })).name;
  }

  private unique(id: string): string {
    const words = id
      .replace(/([a-z])([A-Z])/g, "$1_$2")
      .toUpperCase()
      .split(/[^A-Z0-9]+/);
    const stem = words.filter(Boolean).join("_");
    let name = stem;
    for (let suffix = 2; this.taken.has(name); suffix++) name = `${stem}_N${suffix}`;
    this.taken.add(name);
    return name;
  }
}
