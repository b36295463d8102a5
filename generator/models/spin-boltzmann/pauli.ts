/** Formulas in 2×2 matrices, expanded exactly. The symbol w31 is component 1 of W3, as in Eq. 30. */
import { InputError } from "../../../runtime/errors.js";
import { type Formula, parseMatrixFormula } from "../../algebra/formula.js";
import { range } from "../../algebra/lists.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import { MATRICES } from "./options.js";

export type Gaussian = readonly [real: Polynomial, imaginary: Polynomial];
/** Four complex numbers, whose meaning is the basis's. */
export type Matrix = readonly Gaussian[];

/** A way to hold matrices. Sums and multiples are the same in all. */
export interface Basis {
  /** The Hermitian matrix with these Pauli components. */
  of(components: readonly Polynomial[]): Matrix;
  times(a: Matrix, b: Matrix): Matrix;
  trace(a: Matrix): Gaussian;
  /** The real parts of the Pauli components, which are those of the Hermitian part. */
  hermitian(a: Matrix): Polynomial[];
}

export const product = ([a, b]: Gaussian, [x, y]: Gaussian): Gaussian => [
  a.times(x).minus(b.times(y)),
  a.times(y).plus(b.times(x)),
];
export const totalOf = (terms: readonly Gaussian[]): Gaussian => [
  Polynomial.sum(terms.map(([x]) => x)),
  Polynomial.sum(terms.map(([, y]) => y)),
];
export const number = (real: Rational | number, imaginary: number = 0): Gaussian => [
  Polynomial.of(real),
  Polynomial.of(imaginary),
];

/** σ_j σ_k = δ_jk + i ε_jkl σ_l. */
export const PAULI: Basis = {
  of: (components) => components.map((real) => [real, Polynomial.zero]),
  times: (a, b) =>
    range(4).map((l) =>
      totalOf(
        range(4).map((j) => {
          const k = j ^ l;
          const phase = j === 0 || k === 0 || j === k ? number(1) : number(0, (k - j + 3) % 3 === 1 ? 1 : -1);
          return product(phase, product(a[j], b[k]));
        }),
      ),
    ),
  trace: ([identity]) => product(number(2), identity),
  hermitian: (a) => a.map(([real]) => real),
};

const symbolsOf = (velocity: number): Polynomial[] => range(4).map((k) => Polynomial.symbol(`w${velocity}${k}`));

export const multipleOf = (basis: Basis, factor: Gaussian): Matrix =>
  basis.of([Polynomial.one, ...Array(3).fill(Polynomial.zero)]).map((entry) => product(factor, entry));
export const difference = (a: Matrix, b: Matrix): Matrix =>
  a.map((entry, n) => totalOf([entry, product(number(-1), b[n])]));

/** What a formula may use beside W1 to W4 and tr. */
export interface Notation {
  readonly names: Readonly<Record<string, Matrix>>;
  readonly functions: Readonly<Record<string, (...operands: Matrix[]) => Matrix>>;
}

export function evaluate(
  basis: Basis,
  text: string,
  { names, functions }: Notation = { names: {}, functions: {} },
): Matrix {
  const valueOf = (formula: Formula): Matrix => {
    if (formula.kind === "variable")
      return names[formula.name] ?? basis.of(symbolsOf(MATRICES.indexOf(formula.name) + 1));
    if (formula.kind === "number" && Number.isFinite(Number(formula.digits)))
      return multipleOf(basis, number(Number(formula.digits)));
    if (formula.kind === "apply") {
      const [a, b] = formula.operands.map(valueOf);
      const right = formula.operands[1];
      const operator: string = formula.operator;
      if (Object.hasOwn(functions, operator)) return functions[operator](a, b);
      if (operator === "tr") return multipleOf(basis, basis.trace(a));
      if (operator === "*") return basis.times(a, b);
      if (operator === "+") return a.map((entry, n) => totalOf([entry, b[n]]));
      if (operator === "-") return difference(a, b);
      if (operator === "/" && right.kind === "number" && Number(right.digits) > 0)
        return a.map((entry) => product(number(Rational.one.div(Number(right.digits))), entry));
    }
    throw new InputError("a formula in matrices may only add, multiply, take tr, and divide by a number", ["options"]);
  };
  const arities = Object.fromEntries(Object.entries(functions).map(([name, { length }]) => [name, length]));
  return valueOf(parseMatrixFormula(text, [...MATRICES, ...Object.keys(names)], arities));
}

/** The collision integrals do not change when v3 and v4 trade places, so only the mean of both orders counts. */
export function symmetrised(polynomial: Polynomial): Polynomial {
  const traded = polynomial.terms.map(({ coefficient, powers }) =>
    Object.entries(powers).reduce(
      (term, [name, power]) =>
        term.times(Polynomial.symbol(name.replace(/^w[34]/, (w) => (w === "w3" ? "w4" : "w3"))).pow(power)),
      Polynomial.of(coefficient),
    ),
  );
  return Polynomial.sum([polynomial, ...traded]).div(2);
}

/** The Pauli components of `factor` times a formula, plus the adjoint of that. */
export function withAdjoint(basis: Basis, text: string, factor: Gaussian = number(1)): Polynomial[] {
  const matrix = evaluate(basis, text).map((entry) => product(factor, entry));
  return basis.hermitian(matrix).map((component) => symmetrised(component.times(2)));
}

/** Those of -i[H, W1], Eq. 5, where H is the Hermitian part of a formula. */
export function commutatorWith(basis: Basis, text: string): Polynomial[] {
  const hamiltonian = basis.of(withAdjoint(basis, text));
  return basis.hermitian(
    basis.times(hamiltonian, basis.of(symbolsOf(1))).map((entry) => product(number(0, -1), entry)),
  );
}
