/**
 * Algebra on parsed formulas: building, substituting, differentiating and printing. A tree may hold one part many times, as it does
 * once named formulas are written out, so everything here visits each part once.
 */
import { type Formula, type FormulaOperator, parseFormula } from "./formula.js";
import { remember } from "./lists.js";

type Application = Extract<Formula, { kind: "apply" }>;

export const numeral = (value: number): Formula => ({ kind: "number", digits: String(value) });
export const variable = (name: string): Formula => ({ kind: "variable", name });
export const isNumeral = (formula: Formula, value: number): boolean =>
  formula.kind === "number" && Number(formula.digits) === value;

/** An operation, less what 0 and 1 make needless. An even power of a root is smooth at 0, so it loses the root. */
export function combined(operator: FormulaOperator, ...operands: readonly Formula[]): Formula {
  const [a, b, c] = operands;
  if (operator === "+" && isNumeral(a, 0)) return b;
  if ((operator === "+" || operator === "-") && isNumeral(b, 0)) return a;
  if ((operator === "*" || operator === "/") && (isNumeral(a, 0) || isNumeral(b, 1))) return a;
  if (operator === "*" && (isNumeral(b, 0) || isNumeral(a, 1))) return b;
  if (operator === "if" && isNumeral(b, 0) && isNumeral(c, 0)) return b;
  if (operator === "pow" && b.kind === "number") {
    const exponent = Number(b.digits);
    if (exponent === 0 || exponent === 1) return exponent === 1 ? a : numeral(1);
    if (exponent % 2 === 0 && a.kind === "apply" && a.operator === "sqrt")
      return combined("pow", a.operands[0], numeral(exponent / 2));
  }
  return { kind: "apply", operator, operands };
}

export const sumOf = (terms: readonly Formula[]): Formula => terms.reduce((a, b) => combined("+", a, b), numeral(0));
export const productOf = (factors: readonly Formula[]): Formula =>
  factors.reduce((a, b) => combined("*", a, b), numeral(1));

/** The function that puts other parts in the places of those that `replacement` knows. */
export function rewriter(replacement: (part: Formula) => Formula | undefined): (formula: Formula) => Formula {
  const known = new Map<Formula, Formula>();
  const rebuilt = (part: Formula): Formula => {
    if (part.kind !== "apply") return part;
    return combined(part.operator, ...part.operands.map(rewrite));
  };
  const rewrite = (part: Formula): Formula => remember(known, part, () => replacement(part) ?? rebuilt(part));
  return rewrite;
}

/** A formula of our own, with these in the places of its names. */
export function treeOf(text: string, parts: Readonly<Record<string, Formula>>): Formula {
  const fill = rewriter((part) => (part.kind === "variable" ? parts[part.name] : undefined));
  return fill(parseFormula(text, Object.keys(parts)));
}

/** The formula and all within it, each once. */
export function partsOf(formula: Formula): Set<Formula> {
  const found = new Set([formula]);
  for (const part of found) if (part.kind === "apply") for (const operand of part.operands) found.add(operand);
  return found;
}

export const MOMENTA: readonly string[] = ["px", "py", "pz"];
/** What an integral runs over. */
export const NODAL: readonly string[] = [...MOMENTA, "f"];

const knownNames = new WeakMap<Formula, readonly string[]>();

/** The variables that its value depends on. An integral has `integral` in place of those that it runs over. */
export function namesIn(formula: Formula): readonly string[] {
  if (formula.kind !== "apply") return formula.kind === "variable" ? [formula.name] : [];
  return remember(knownNames, formula, () => {
    const names = [...new Set(formula.operands.flatMap(namesIn))];
    return isIntegral(formula) ? ["integral", ...names.filter((name) => !NODAL.includes(name))] : names;
  });
}

export const isIntegral = (formula: Formula): boolean =>
  formula.kind === "apply" && (formula.operator as string) === "integral";

/** The derivative of each operation by its operands a and b, where it has the value r. The others have none. */
const SLOPES: Readonly<Partial<Record<FormulaOperator, readonly string[]>>> = {
  "*": ["b", "a"],
  "/": ["1 / b", "-r / b"],
  pow: ["b a^lower", "r log(a)"],
  abs: ["sign(a)"],
  // The tip of a cone is at rest.
  sqrt: ["r > 0 ? 0.5 / r : 0"],
  cbrt: ["r / (3 a)"],
  exp: ["r"],
  log: ["1 / a"],
  ln: ["1 / a"],
  log10: ["1 / (a log(10))"],
  sin: ["cos(a)"],
  cos: ["-sin(a)"],
  tan: ["1 + r^2"],
  asin: ["1 / sqrt(1 - a^2)"],
  acos: ["-1 / sqrt(1 - a^2)"],
  atan: ["1 / (1 + a^2)"],
  sinh: ["cosh(a)"],
  cosh: ["sinh(a)"],
  tanh: ["1 - r^2"],
  asinh: ["1 / sqrt(a^2 + 1)"],
  acosh: ["1 / sqrt(a^2 - 1)"],
  atanh: ["1 / (1 - a^2)"],
  erf: ["2 exp(-a^2) / sqrt(pi)"],
  atan2: ["b / (a^2 + b^2)", "-a / (a^2 + b^2)"],
  hypot: ["r > 0 ? a / r : 0", "r > 0 ? b / r : 0"],
  min: ["a <= b", "a > b"],
  max: ["a >= b", "a < b"],
  mod: ["1", "-floor(a / b)"],
};

export function derivative(whole: Formula, name: string): Formula {
  const known = new Map<Formula, Formula>();
  const d = (part: Formula): Formula => {
    if (!namesIn(part).includes(name)) return numeral(0);
    return part.kind === "apply" ? remember(known, part, () => rule(part)) : numeral(1);
  };
  const rule = (r: Application): Formula => {
    const [a, b = a, c] = r.operands;
    if (r.operator === "+" || r.operator === "-") return combined(r.operator, d(a), d(b));
    if (r.operator === "if") return combined("if", a, d(b), d(c));
    const isWhole = b.kind === "number" && Number.isInteger(Number(b.digits));
    const lower = isWhole ? numeral(Number(b.digits) - 1) : combined("-", b, numeral(1));
    const slopes = SLOPES[r.operator] ?? [];
    return sumOf(slopes.map((slope, n) => combined("*", treeOf(slope, { a, b, r, lower }), d(r.operands[n]))));
  };
  return d(whole);
}

/** The terms of a force's divergence in momentum. */
export const divergenceTerms = (force: readonly Formula[]): Formula[] =>
  force.map((part, axis) => derivative(part, MOMENTA[axis]));

const BINDINGS: Readonly<Partial<Record<FormulaOperator, number>>> = {
  or: 1,
  and: 2,
  ...Object.fromEntries(["<", "<=", ">", ">=", "==", "!="].map((sign) => [sign, 3])),
  "+": 4,
  "-": 4,
  "*": 5,
  "/": 5,
};

/** Text that parses to the same formula. Nothing, if it would have more than so many parts. */
export function textOf(whole: Formula, mostParts: number): string | undefined {
  let parts = 0;
  const print = (part: Formula, least: number): string => {
    if (++parts > mostParts) return "";
    if (part.kind === "number") return part.digits.startsWith("-") ? `(${part.digits})` : part.digits;
    if (part.kind !== "apply") return part.name;
    const [{ operator, operands }, [a, b, c]] = [part, part.operands];
    const bound = (text: string, binding: number): string => (binding < least ? `(${text})` : text);
    const binding = BINDINGS[operator];
    if (operator === "-" && isNumeral(a, 0)) return bound(`-${print(b, 5)}`, least === 5 && b.kind !== "apply" ? 5 : 4);
    if (binding) return bound(`${print(a, binding === 3 ? 4 : binding)} ${operator} ${print(b, binding + 1)}`, binding);
    if (operator === "pow") return bound(`${print(a, 7)}^${print(b, 7)}`, 6);
    if (operator === "not") return bound(`not ${print(a, 7)}`, 0);
    if (operator === "if") return bound(`${print(a, 1)} ? ${print(b, 1)} : ${print(c, 0)}`, 0);
    return `${operator}(${operands.map((operand) => print(operand, 0)).join(", ")})`;
  };
  const text = print(whole, 0);
  return parts > mostParts ? undefined : text;
}
