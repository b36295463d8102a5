/** What models write their formulas with. Nothing is simplified here, except that zero stays recognisable. */
import { memoised, range } from "../algebra/lists.js";
import { type Long, rounded, Working } from "../algebra/long.js";
import type { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import type { Constant, Expr, Fact, Operator, PartialDerivative } from "./expression.js";

/** A plain number stands for the exact decimal that it prints as. */
export type Operand = Expr | Rational | number;

export function exact(value: Rational | number): Constant {
  if (typeof value === "number") return literal(value);
  return { kind: "constant", value: value.toLong(Working), exact: value };
}

const literal: (value: number) => Constant = memoised((value: number) => exact(Rational.of(value)));

export const ZERO: Constant = exact(0);
export const ONE: Constant = exact(1);
export const NEVER: Expr = { kind: "truth", value: false };

/** A constant that the emitted code and the audit know by its id. */
export function fact(
  id: string,
  meaning: string,
  source: string,
  value: Long | Rational,
  closedForm?: string,
): Constant {
  const number: Constant =
    value instanceof Rational ? exact(value) : { kind: "constant", value: rounded(value, Working) };
  const form = closedForm ?? number.exact?.toString();
  const record: Fact = { id, meaning, value: number.value, source, ...(form !== undefined && { closedForm: form }) };
  return { ...number, fact: record };
}

export function expr(operand: Operand): Expr {
  return typeof operand === "number" || operand instanceof Rational ? exact(operand) : operand;
}

export function isZero(operand: Operand): boolean {
  const node = expr(operand);
  return node.kind === "constant" && node.value.isZero();
}

export function parameter(name: string): Expr {
  return { kind: "parameter", name };
}

/** Gives a quantity its name in the emitted code. */
export function named(name: string, value: Operand): Expr {
  return isZero(value) ? ZERO : { kind: "named", name, value: expr(value) };
}

/** States a value's derivatives, so that differentiation does not look inside it. */
export function withPartials(value: Operand, partials: readonly PartialDerivative[]): Expr {
  return { kind: "withPartials", value: expr(value), partials };
}

export function operation(operator: Operator, ...operands: readonly Operand[]): Expr {
  return { kind: "operation", operator, operands: operands.map(expr) };
}

/** The simplifier may reorder the terms, and takes a constant factor out of those that share it. */
export function sum(terms: readonly Operand[]): Expr {
  const present = terms.map(expr).filter((term) => !isZero(term));
  return present.length > 1 ? { kind: "sum", terms: present } : (present[0] ?? ZERO);
}

/** Adds from left to right, exactly as written. */
export function add(...terms: readonly Operand[]): Expr {
  const present = terms.map(expr).filter((term) => !isZero(term));
  return present.length > 0 ? present.reduce((a, b) => operation("add", a, b)) : ZERO;
}

/** Multiplies from left to right, so constants should come first. */
export function mul(...factors: readonly Operand[]): Expr {
  const nodes = factors.map(expr);
  if (nodes.some(isZero)) return ZERO;
  return nodes.length > 0 ? nodes.reduce((a, b) => operation("mul", a, b)) : ONE;
}

export const neg = (a: Operand): Expr => (isZero(a) ? ZERO : operation("neg", a));
export const sub = (a: Operand, b: Operand): Expr => add(a, neg(b));
export const div = (a: Operand, b: Operand): Expr => (isZero(a) ? ZERO : operation("div", a, b));
export const square = (a: Operand): Expr => mul(a, a);
export const sqrt = (a: Operand): Expr => operation("sqrt", a);
export const abs = (a: Operand): Expr => operation("abs", a);
export const floor = (a: Operand): Expr => operation("floor", a);

/** Comparisons with NaN are false. */
export const less = (a: Operand, b: Operand): Expr => operation("less", a, b);
export const lessEqual = (a: Operand, b: Operand): Expr => operation("lessEqual", a, b);
export const and = (...conditions: readonly Expr[]): Expr => conditions.reduce((a, b) => operation("and", a, b));
export const or = (...conditions: readonly Expr[]): Expr => conditions.reduce((a, b) => operation("or", a, b));
export const not = (condition: Expr): Expr => operation("not", condition);

/** Both branches are computed, and the one not taken may be NaN. */
export function select(condition: Expr, whenTrue: Operand, whenFalse: Operand): Expr {
  return isZero(whenTrue) && isZero(whenFalse) ? ZERO : operation("select", condition, whenTrue, whenFalse);
}

/** A NaN in the first operand of min or max comes through. */
export const min = (...values: readonly Operand[]): Expr => values.map(expr).reduce((a, b) => select(less(b, a), b, a));
export const max = (...values: readonly Operand[]): Expr => values.map(expr).reduce((a, b) => select(less(a, b), b, a));
export const isFinite = (a: Operand): Expr => lessEqual(abs(a), Number.MAX_VALUE);

/** base^exponent by squaring, for a whole exponent. */
export function pow(base: Operand, exponent: number): Expr {
  if (exponent < 0) return div(1, pow(base, -exponent));
  if (exponent < 2) return exponent === 0 ? ONE : expr(base);
  return exponent % 2 === 0 ? square(pow(base, exponent / 2)) : mul(pow(base, exponent - 1), base);
}

export function dot(a: readonly Operand[], b: readonly Operand[]): Expr {
  return sum(range(Math.min(a.length, b.length)).map((i) => mul(a[i], b[i])));
}

/** Each step of Horner's rule waits for the last, so a polynomial longer than this is cut into chains that run side by side. */
const LONGEST_HORNER = 8;

/** Σ coefficients[k] x^k. The constant term is added last, which keeps the rounding of a falling series small. */
export function horner(coefficients: readonly Operand[], x: Operand): Expr {
  if (coefficients.length <= LONGEST_HORNER) return chain(coefficients, x);
  const [[constant, ...rest], x2] = [coefficients, square(x)];
  const x4 = square(x2);
  const [a, b, c, d] = [0, 1, 2, 3].map((first) =>
    chain(
      rest.filter((_, k) => k % 4 === first),
      x4,
    ),
  );
  return chain([constant, chain([chain([a, b], x), chain([c, d], x)], x2)], x);
}

const chain = (coefficients: readonly Operand[], x: Operand): Expr =>
  coefficients.reduceRight<Expr>((higher, coefficient) => add(mul(higher, x), coefficient), ZERO);

/** An exact polynomial in Horner's form, nested in the order in which `values` lists the symbols. */
export function fromPolynomial(polynomial: Polynomial, values: Readonly<Record<string, Operand>>): Expr {
  const [first, ...others] = Object.entries(values);
  if (!first) return exact(polynomial.toRational());
  const inner = Object.fromEntries(others);
  return horner(
    polynomial.coefficients(first[0]).map((part) => fromPolynomial(part, inner)),
    first[1],
  );
}
