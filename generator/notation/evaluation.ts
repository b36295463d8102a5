/** The value of one line in some algebra, with its names looked up in a scope and its indices run over their lists. */
import { unknownName } from "../../runtime/errors.js";
import { type Formula, variablesOf } from "../algebra/formula.js";
import { range } from "../algebra/lists.js";
import type { Line } from "./lines.js";

/** What formulas become. */
export interface Algebra<T> {
  /** A value of the scope as one of its own, if it can be that. */
  of(value: unknown): T | undefined;
  number(digits: string): T;
  /** Signs and functions. Each takes as many operands as it declares. */
  readonly rules: Readonly<Record<string, (...operands: T[]) => T>>;
  readonly constants: Readonly<Record<string, () => T>>;
  sum(terms: readonly T[]): T;
  named?(name: string, value: T): T;
}

/** Searched from first to last. */
export type Scopes = readonly object[];

type Application = Extract<Formula, { kind: "apply" }>;

const OVER_LISTS = ["sum", "dot"];

/** `state.u[i]` is `state`, `.u` and `[i]`. */
const partsOf = (word: string): string[] => word.split(/(?=[.[])/);
const keyOf = (part: string): string => part.replace(/[.[\]]/g, "");
const entryOf = (holder: unknown, key: string | number): unknown =>
  (holder as Record<string, unknown> | undefined)?.[key];

export class Evaluation<T> {
  private readonly formula: Formula;

  constructor(
    private readonly algebra: Algebra<T>,
    private readonly line: Line,
    private readonly scopes: Scopes,
    formula?: Formula,
  ) {
    this.formula = formula ?? line.formula(line.words.filter((word) => this.isFunction(word)));
  }

  value(): T {
    return this.scalar(this.formula);
  }

  /** The values for all of these indices, in lists within lists. */
  over(
    [index, ...inner]: readonly string[],
    each: (value: T, at: readonly number[]) => T,
    at: readonly number[] = [],
  ): unknown {
    if (index === undefined) return each(this.value(), at);
    return this.along(index, this.formula).map((one, n) => one.over(inner, each, [...at, n]));
  }

  /** Every word must be known, also in a branch that is not taken. */
  private isFunction(word: string): boolean {
    const [head] = partsOf(word);
    const { rules, constants } = this.algebra;
    if (this.holderOf(head)) return !word.includes("[") && typeof this.lookUp(word).value === "function";
    if (Object.hasOwn(rules, head) || OVER_LISTS.includes(head)) return true;
    if (Object.hasOwn(constants, head) || this.line.words.some((other) => other.includes(`[${head}]`))) return false;
    const names = this.scopes.flatMap((scope) => Object.keys(scope));
    return this.fail(unknownName("name", head, names));
  }

  private fail(problem: string): never {
    throw new ReferenceError(`in ${JSON.stringify(this.line.text)}: ${problem}`);
  }

  private holderOf(name: string): object | undefined {
    return name in Object.prototype ? undefined : this.scopes.find((scope) => name in scope);
  }

  /** The value of a word, and what holds it. An index that is not bound counts as 0. */
  private lookUp(word: string): { value: unknown; holder: unknown } {
    const [head, ...rest] = partsOf(word);
    let holder: unknown = this.holderOf(head);
    let value = holder ? entryOf(holder, head) : this.algebra.constants[head]?.();
    for (const part of rest) {
      const key = keyOf(part);
      const position = part.startsWith(".") || /^\d/.test(key) ? key : (entryOf(this.holderOf(key), key) ?? 0);
      holder = value;
      value = entryOf(holder, position as string | number);
    }
    return { value, holder };
  }

  /** Those that nothing binds, apart from any that only an inner sum has. */
  private freeIndices(formula: Formula): string[] {
    if (formula.kind === "apply")
      return (formula.operator as string) === "sum" ? [] : formula.operands.flatMap((part) => this.freeIndices(part));
    const keys = formula.kind === "variable" ? (formula.name.match(/(?<=\[)[A-Za-z]\w*/g) ?? []) : [];
    return keys.filter((key) => !this.holderOf(key));
  }

  /** This evaluation at each value of an index. */
  private along(index: string, formula: Formula): Evaluation<T>[] {
    const lists = variablesOf(formula).flatMap((word) => word.split(`[${index}]`).slice(0, -1).slice(0, 1));
    const lengths = lists.map((word) => {
      const { value } = this.lookUp(word);
      return value === undefined || Array.isArray(value) ? value?.length : this.fail(`${word} is not a list`);
    });
    const [length, other] = new Set(lengths.filter((count) => count !== undefined));
    if (length === undefined) this.fail(`no list has the index ${index}`);
    if (other !== undefined)
      this.fail(`${index} runs over ${lists.map((word, n) => `${lengths[n]} entries of ${word}`).join(" and ")}`);
    return range(length).map((n) => new Evaluation(this.algebra, this.line, [{ [index]: n }, ...this.scopes], formula));
  }

  private terms(formula: Formula): T[] {
    const [index] = this.freeIndices(formula);
    if (index !== undefined) return this.along(index, formula).flatMap((one) => one.terms(formula));
    return [this.any(formula)].flat().map((term) => this.converted(term, formula));
  }

  private scalar(formula: Formula): T {
    if (formula.kind === "number") return this.algebra.number(formula.digits);
    return this.converted(this.any(formula), formula);
  }

  private converted(value: unknown, formula: Formula): T {
    const subject = formula.kind === "variable" ? formula.name : "a part of it";
    const found = Array.isArray(value) ? "a list, and needs an index" : value === undefined ? "undefined" : "no number";
    return this.algebra.of(value) ?? this.fail(`${subject} is ${found}`);
  }

  /** A name gives whatever it stands for, so that a function can take a list, an object or a plain number. */
  private any(formula: Formula): unknown {
    if (formula.kind === "apply") return this.applied(formula);
    if (formula.kind === "number") return Number(formula.digits);
    const [index] = this.freeIndices(formula);
    if (index !== undefined) this.fail(`nothing binds the index ${index} of ${formula.name}`);
    return this.lookUp(formula.name).value;
  }

  private applied({ operator, operands }: Application): unknown {
    const { rules, sum } = this.algebra;
    const name: string = operator;
    if (name === "if") {
      const condition = this.any(operands[0]);
      if (typeof condition === "boolean") return this.any(operands[condition ? 1 : 2]);
      const branches = operands.slice(1).map((operand) => this.scalar(operand));
      return this.rule(name, [this.converted(condition, operands[0]), ...branches]);
    }
    if (this.line.words.includes(name) && this.holderOf(partsOf(name)[0])) {
      const { value, holder } = this.lookUp(name);
      const given = operands.map((operand) => this.any(operand));
      return (value as (...given: unknown[]) => unknown).apply(holder, given);
    }
    if (name === "sum") return sum(operands.flatMap((operand) => this.terms(operand)));
    if (name === "dot") {
      const [a, b, ...others] = operands.map((operand) => this.any(operand));
      if (!Array.isArray(a) || !Array.isArray(b) || others.length > 0) this.fail("dot takes two lists");
      const product = (n: number): T =>
        rules["*"](this.converted(a[n], operands[0]), this.converted(b[n], operands[1]));
      return sum(range(Math.min(a.length, b.length)).map(product));
    }
    const values = operands.map((operand) => this.scalar(operand));
    return this.rule(name, values);
  }

  private rule(name: string, operands: readonly T[]): T {
    const rule = this.algebra.rules[name] ?? this.fail(`"${name}" has no meaning here`);
    if (rule.length > 0 && rule.length !== operands.length) this.fail(`${name} takes ${rule.length} argument(s)`);
    return rule(...operands);
  }
}
