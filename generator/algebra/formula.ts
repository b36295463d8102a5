/**
 * The formulas that users type, parsed by precedence climbing. Names are checked here, against what the place
 * allows, so that whatever evaluates a formula never sees a word of the user's choosing.
 */
import { InputError, unknownName } from "../../runtime/errors.js";
import { plainText } from "./typography.js";

/** Each function with the number of its arguments. */
const ARITIES = {
  abs: 1,
  sign: 1,
  floor: 1,
  ceil: 1,
  round: 1,
  sqrt: 1,
  cbrt: 1,
  exp: 1,
  log: 1,
  ln: 1,
  log10: 1,
  sin: 1,
  cos: 1,
  tan: 1,
  asin: 1,
  acos: 1,
  atan: 1,
  sinh: 1,
  cosh: 1,
  tanh: 1,
  asinh: 1,
  acosh: 1,
  atanh: 1,
  erf: 1,
  atan2: 2,
  hypot: 2,
  min: 2,
  max: 2,
  pow: 2,
  mod: 2,
} as const;

/** These exist in long floats only. */
const SPECIAL_ARITIES = { zeta: 1, eta: 1, gamma: 1, polylog: 2, hyp2f1: 4 } as const;

const COMPARISONS = ["<", "<=", ">", ">=", "==", "!="] as const;
const SPELLINGS: Readonly<Record<string, string>> = {
  "**": "^",
  "&&": "and",
  "||": "or",
  "!": "not",
  π: "pi",
  ζ: "zeta",
  "∞": "inf",
};
const TOKEN =
  /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|[A-Za-z_]\w*(?:\.[A-Za-z]\w*|\[\w+\])*|\*\*|&&|\|\||[<>=!]=|\S/gu;
/** As in 1d-3. The second group is what would otherwise be a name, as d is in the product 2d. */
const FORTRAN_EXPONENT = /(?<![\w.])([\d.]+)([dD]\d+\b|[dD](?=[+-]\d))/g;

/** Parsing and evaluation recurse, so a longer or deeper formula could overflow the stack. */
const MOST_DEPTH = 100;
const MOST_TOKENS = 4000;

export type FunctionName = keyof typeof ARITIES | keyof typeof SPECIAL_ARITIES;
export type FormulaOperator = FunctionName | (typeof COMPARISONS)[number] | Connective | "+" | "-" | "*" | "/";
type Connective = "and" | "or" | "not" | "if";

export type Formula =
  | { readonly kind: "number"; readonly digits: string }
  | { readonly kind: "constant"; readonly name: "pi" | "e" }
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "apply"; readonly operator: FormulaOperator; readonly operands: readonly Formula[] };

/** Whether formulas could use this word as a variable without losing a meaning that it already has. A case may shadow erf. */
export function isFreeName(name: string): boolean {
  return (
    /^[A-Za-z]\w*$/.test(name) &&
    (name === "erf" || !Object.hasOwn(ARITIES, name)) &&
    !/^(pi|e|and|or|not|[iI]nf(inity)?)$/.test(name)
  );
}

/** The names that a formula may use, where there are too many to list each time. */
export interface Names {
  includes(name: string): boolean;
  list(): readonly string[];
}

export function parseFormula(
  text: string,
  variables: readonly string[] | Names,
  withSpecialFunctions: boolean = false,
): Formula {
  const names =
    "list" in variables ? variables : { includes: (name: string) => variables.includes(name), list: () => variables };
  return new Parser(text, names, withSpecialFunctions ? { ...ARITIES, ...SPECIAL_ARITIES } : ARITIES).parseAll();
}

/** A formula of a model file, which may also have integrals. */
export function parseDefinition(text: string, variables: readonly string[]): Formula {
  const names = { includes: (name: string) => variables.includes(name), list: () => variables };
  return new Parser(text, names, { ...ARITIES, integral: 1 }).parseAll();
}

/** A formula in matrices, in which a product keeps its order. Its functions are `tr` and those given. */
export function parseMatrixFormula(
  text: string,
  variables: readonly string[],
  arities: Readonly<Record<string, number>> = {},
): Formula {
  const names = { includes: (name: string) => variables.includes(name), list: () => variables };
  return new Parser(text, names, { tr: 1, ...arities }).parseAll();
}

const ANY_NUMBER = -1;

/** A formula of the notation. Its functions are those given, with any arguments, and every other word is a variable. */
export function parseNotation(text: string, functions: readonly string[]): Formula {
  const names = { includes: (name: string) => !functions.includes(name), list: () => [] };
  return new Parser(text, names, Object.fromEntries(functions.map((name) => [name, ANY_NUMBER]))).parseAll();
}

/** The names of variables and functions in a text, each with its keys, as in `state.u[i]`. */
export const wordsOf = (text: string): string[] => (text.match(TOKEN) ?? []).filter((word) => /^[A-Za-z_]/.test(word));

export function variablesOf(formula: Formula): string[] {
  if (formula.kind === "apply") return formula.operands.flatMap(variablesOf);
  return formula.kind === "variable" ? [formula.name] : [];
}

/** The formula with others in the places of some of its variables. */
export function substituted(formula: Formula, values: Readonly<Record<string, Formula>>): Formula {
  if (formula.kind === "apply")
    return { ...formula, operands: formula.operands.map((operand) => substituted(operand, values)) };
  return formula.kind === "variable" && Object.hasOwn(values, formula.name) ? values[formula.name] : formula;
}

/** Those in the parts that are wanted. */
export function operatorsOf(formula: Formula, wanted: (part: Formula) => boolean = () => true): FormulaOperator[] {
  if (formula.kind !== "apply" || !wanted(formula)) return [];
  return [formula.operator, ...formula.operands.flatMap((operand) => operatorsOf(operand, wanted))];
}

/** What a formula may use if it is to become part of a kernel. */
export const KERNEL_OPERATORS = ["+", "-", "*", "/", "pow", "sqrt", "exp", "log", "ln", "abs", "min", "max"] as const;
export type KernelOperator = (typeof KERNEL_OPERATORS)[number];
export const isInKernels = (operator: string): operator is KernelOperator =>
  KERNEL_OPERATORS.some((own) => own === operator);

function apply(operator: FormulaOperator, ...operands: Formula[]): Formula {
  return { kind: "apply", operator, operands };
}

class Parser {
  private readonly tokens: readonly { readonly text: string; readonly at: number }[];
  private readonly source: string;
  private position: number = 0;
  private depth: number = 0;

  constructor(
    typed: string,
    private readonly variables: Names,
    private readonly arities: Readonly<Record<string, number>>,
  ) {
    const source = (this.source = plainText(typed).replace(FORTRAN_EXPONENT, (whole, digits: string, name: string) =>
      variables.includes(name) ? whole : `${digits}e${name.slice(1)}`,
    ));
    const found = [...source.matchAll(TOKEN)].map(({ 0: text, index }) => ({
      text: Object.hasOwn(SPELLINGS, text) ? SPELLINGS[text] : text,
      at: index,
    }));
    if (found.length > MOST_TOKENS)
      throw new InputError(`a formula may have at most ${MOST_TOKENS} numbers, names and signs`);
    this.tokens = [...found, { text: "", at: source.length }];
  }

  parseAll(): Formula {
    const formula = this.conditional();
    if (this.next === ",") this.fail('unexpected ","; decimals are written with a point');
    if (this.next !== "") this.fail(`unexpected ${JSON.stringify(this.next)}`);
    return formula;
  }

  private get next(): string {
    return this.tokens[this.position].text;
  }

  private fail(problem: string, position: number = this.position): never {
    const column = this.tokens[position].at + 1;
    throw new InputError(`at character ${column} of ${JSON.stringify(this.source)}: ${problem}`);
  }

  private take<T extends string>(...choices: readonly T[]): T | undefined {
    const found = choices.find((choice) => choice === this.next);
    if (found !== undefined) this.position++;
    return found;
  }

  private expect(text: string): void {
    if (!this.take(text)) this.fail(`expected "${text}"`);
  }

  private chain(operators: readonly FormulaOperator[], operand: () => Formula): Formula {
    let left = operand();
    for (let operator; (operator = this.take(...operators));) left = apply(operator, left, operand());
    return left;
  }

  private conditional(): Formula {
    const condition = this.chain(["or"], () => this.chain(["and"], () => this.comparison()));
    if (!this.take("?")) return condition;
    const whenTrue = this.nested(() => this.conditional());
    this.expect(":");
    return apply("if", condition, whenTrue, this.conditional());
  }

  /** a < b < c means a < b and b < c. */
  private comparison(): Formula {
    if (this.take("not"))
      return apply(
        "not",
        this.nested(() => this.comparison()),
      );
    const sum = (): Formula => this.chain(["+", "-"], () => this.product());
    let left = sum();
    const links: Formula[] = [];
    for (let operator; (operator = this.take(...COMPARISONS));) links.push(apply(operator, left, (left = sum())));
    return links.length > 0 ? links.reduce((all, link) => apply("and", all, link)) : left;
  }

  private product(): Formula {
    let left = this.signed();
    for (let divided = false; ;) {
      const operator = this.take("*", "/", "%");
      const juxtaposed = /^[\p{L}_(]/u.test(this.next) && !["and", "or", "not"].includes(this.next);
      if (!operator && !juxtaposed) return left;
      if (!operator && divided) this.fail("a product after a division is ambiguous; write * or use parentheses");
      divided = operator === "/";
      left = apply(operator === "%" ? "mod" : (operator ?? "*"), left, this.signed());
    }
  }

  private signed(): Formula {
    return this.nested(() => this.power());
  }

  private nested(parse: () => Formula): Formula {
    if (++this.depth > MOST_DEPTH) this.fail(`it is nested more than ${MOST_DEPTH} deep`);
    const formula = parse();
    this.depth--;
    return formula;
  }

  private power(): Formula {
    if (this.take("-")) return apply("-", { kind: "number", digits: "0" }, this.signed());
    if (this.take("+")) return this.signed();
    const base = this.atom();
    return this.take("^") ? apply("pow", base, this.signed()) : base;
  }

  private atom(): Formula {
    const start = this.position;
    const text = this.next;
    if (!/^([\p{L}\w(]|\.\d)/u.test(text)) this.fail(`expected a number or a name${text ? `, not "${text}"` : ""}`);
    this.position++;
    if (text === "(") {
      const inner = this.conditional();
      this.expect(")");
      return inner;
    }
    if (/^[\d.]/.test(text)) return { kind: "number", digits: text };
    if (this.variables.includes(text)) return { kind: "variable", name: text };
    if (/^inf(inity)?$/i.test(text)) return { kind: "number", digits: "Infinity" };
    if (text === "pi" || text === "e") return { kind: "constant", name: text };
    if (Object.hasOwn(this.arities, text)) return this.call(text as FunctionName, start);
    if (this.next === "(") this.fail(unknownName("function", text, Object.keys(this.arities)), start);
    return this.fail(unknownName("name", text, [...this.variables.list(), "pi", "e"]), start);
  }

  private call(name: FunctionName, start: number): Formula {
    this.expect("(");
    const operands = [this.conditional()];
    while (this.take(",")) operands.push(this.conditional());
    this.expect(")");
    if (operands.length > 2 && ["min", "max", "hypot"].includes(name))
      return operands.reduce((a, b) => apply(name, a, b));
    const arity = this.arities[name];
    if (arity !== ANY_NUMBER && operands.length !== arity) this.fail(`${name} takes ${arity} argument(s)`, start);
    return apply(name, ...operands);
  }
}
