import { type Long, type Precision } from "./long.js";
import { Rational, type RationalLike, solveExactly } from "./rational.js";

/** A coefficient times a product of powers of named symbols. */
export interface Monomial {
  readonly coefficient: Rational;
  readonly powers: Readonly<Record<string, number>>;
}

export type PolynomialLike = Polynomial | RationalLike;

/**
 * A sparse polynomial with exact coefficients. A symbol is a variable or a named constant such as `pi` or `zeta3`:
 * the algebra treats both alike, and they differ only in when they get a value.
 */
export class Polynomial {
  static readonly zero: Polynomial = new Polynomial([]);
  static readonly one: Polynomial = Polynomial.of(1);

  private constructor(readonly terms: readonly Monomial[]) {}

  static of(value: PolynomialLike): Polynomial {
    if (value instanceof Polynomial) return value;
    return Polynomial.collect([{ coefficient: Rational.of(value), powers: {} }]);
  }

  static symbol(name: string): Polynomial {
    return new Polynomial([{ coefficient: Rational.one, powers: { [name]: 1 } }]);
  }

  static sum(parts: readonly PolynomialLike[]): Polynomial {
    return Polynomial.collect(parts.flatMap((part) => Polynomial.of(part).terms));
  }

  /** The polynomial in `name` that is 1 at `nodes[index]` and 0 at the other nodes. */
  static lagrange(name: string, nodes: readonly Rational[], index: number): Polynomial {
    const x = Polynomial.symbol(name);
    return nodes.reduce(
      (product, node, k) => (k === index ? product : product.times(x.minus(node)).div(nodes[index].minus(node))),
      Polynomial.one,
    );
  }

  private static collect(terms: readonly Monomial[]): Polynomial {
    const like = new Map<string, Monomial>();
    for (const term of terms) {
      const key = printPowers(term);
      const earlier = like.get(key);
      like.set(key, earlier ? { ...earlier, coefficient: earlier.coefficient.plus(term.coefficient) } : term);
    }
    const sorted = [...like].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, term]) => term);
    return new Polynomial(sorted.filter((term) => !term.coefficient.isZero()));
  }

  plus(other: PolynomialLike): Polynomial {
    return Polynomial.sum([this, other]);
  }

  minus(other: PolynomialLike): Polynomial {
    return this.plus(Polynomial.of(other).times(-1));
  }

  times(other: PolynomialLike): Polynomial {
    const { terms } = Polynomial.of(other);
    return Polynomial.collect(this.terms.flatMap((left) => terms.map((right) => multiply(left, right))));
  }

  div(divisor: RationalLike): Polynomial {
    return this.times(Rational.one.div(divisor));
  }

  pow(exponent: number): Polynomial {
    let result = Polynomial.one;
    for (let k = 0; k < exponent; k++) result = result.times(this);
    return result;
  }

  isZero(): boolean {
    return this.terms.length === 0;
  }

  /** The coefficients of name^0, name^1, ... up to the degree. */
  coefficients(name: string): Polynomial[] {
    const groups: Monomial[][] = [[]];
    for (const { coefficient, powers } of this.terms) {
      const { [name]: degree = 0, ...rest } = powers;
      while (groups.length <= degree) groups.push([]);
      groups[degree].push({ coefficient, powers: rest });
    }
    return groups.map((group) => Polynomial.collect(group));
  }

  substitute(name: string, value: PolynomialLike): Polynomial {
    return this.coefficients(name).reduceRight((higher, coefficient) => higher.times(value).plus(coefficient));
  }

  derivative(name: string): Polynomial {
    const x = Polynomial.symbol(name);
    return Polynomial.sum(this.coefficients(name).map((c, k) => c.times(k).times(x.pow(k - 1))));
  }

  integral(name: string, from: RationalLike, to: RationalLike): Polynomial {
    const span = (k: number): Rational => Rational.of(to).pow(k).minus(Rational.of(from).pow(k)).div(k);
    return Polynomial.sum(this.coefficients(name).map((c, k) => c.times(span(k + 1))));
  }

  toRational(): Rational {
    if (this.terms.some((term) => printPowers(term) !== "")) throw new RangeError(`${this.toString()} is not a number`);
    return this.terms[0]?.coefficient ?? Rational.zero;
  }

  evaluate(values: Readonly<Record<string, Long>>, Long: Precision): Long {
    const valueOf = ({ coefficient, powers }: Monomial): Long =>
      Object.entries(powers).reduce((product, [name, degree]) => {
        if (!Object.hasOwn(values, name)) throw new RangeError(`the symbol ${name} has no value`);
        return product.times(values[name].pow(degree));
      }, coefficient.toLong(Long));
    return this.terms.reduce((sum, term) => sum.plus(valueOf(term)), new Long(0));
  }

  toString(): string {
    return printTerms(this.terms);
  }
}

/** The numbers x_k for which Σ x_k terms[k] = total in every identity, whatever the symbols are. */
export function matchCoefficients(
  identities: readonly { terms: readonly Polynomial[]; total: Polynomial }[],
): Rational[] {
  const overlap = (a: Polynomial, b: Polynomial): Rational =>
    a.terms.reduce(
      (sum, term) =>
        sum.plus(
          term.coefficient.times(b.terms.find((other) => printPowers(other) === printPowers(term))?.coefficient ?? 0),
        ),
      Rational.zero,
    );
  const summed = (of: (identity: (typeof identities)[number]) => Rational): Rational =>
    identities.map(of).reduce((a, b) => a.plus(b));
  // There are more monomials than unknowns, so the normal equations are solved and the result is tried.
  const unknowns = identities[0].terms.map((_, k) => k);
  const solution = solveExactly(
    unknowns.map((i) => unknowns.map((k) => summed(({ terms }) => overlap(terms[i], terms[k])))),
    unknowns.map((i) => summed(({ terms, total }) => overlap(terms[i], total))),
  );
  const holds = identities.every(({ terms, total }) =>
    Polynomial.sum(terms.map((term, k) => term.times(solution[k])))
      .minus(total)
      .isZero(),
  );
  if (!holds) throw new RangeError("no numbers make the ansatz meet its conditions");
  return solution;
}

/** top/bottom as a formula with whole coefficients and no common factor among them or among the symbols. */
export function quotientText(top: Polynomial, bottom: Polynomial): string {
  const terms = [...top.terms, ...bottom.terms];
  const divisor = terms.reduce(
    (common, { coefficient }) => common.div(coefficient.div(common).denominator),
    terms[0].coefficient,
  );
  const scale = Rational.one.div(divisor.numerator < 0n ? divisor.neg() : divisor);
  const shared = Object.keys(terms[0].powers).map((name) => [
    name,
    -Math.min(...terms.map(({ powers }) => powers[name] ?? 0)),
  ]);
  const [above, below] = [top, bottom].map((part) => {
    const reduced = part.terms.map((term) =>
      multiply(term, { coefficient: scale, powers: Object.fromEntries(shared) }),
    );
    return printTerms(reduced.toSorted((a, b) => rankOf(a) - rankOf(b)));
  });
  if (below === "1") return above;
  return `${top.terms.length > 1 ? `(${above})` : above}/${/[ *]/.test(below) ? `(${below})` : below}`;
}

/** Positive terms come first, and then those of high degree. */
const rankOf = ({ coefficient, powers }: Monomial): number =>
  1000 * Number(coefficient.numerator < 0n) - Object.values(powers).reduce((a, b) => a + b, 0);

function printTerms(terms: readonly Monomial[]): string {
  const printed = terms.map((term) =>
    [term.coefficient.toString(), printPowers(term)]
      .filter(Boolean)
      .join("*")
      .replace(/^(-?)1\*/, "$1"),
  );
  return printed.join(" + ").replaceAll("+ -", "- ") || "0";
}

function multiply(left: Monomial, right: Monomial): Monomial {
  const powers = { ...left.powers };
  for (const [name, degree] of Object.entries(right.powers)) powers[name] = (powers[name] ?? 0) + degree;
  return { coefficient: left.coefficient.times(right.coefficient), powers };
}

function printPowers({ powers }: Monomial): string {
  return Object.keys(powers)
    .filter((name) => powers[name] !== 0)
    .sort()
    .map((name) => (powers[name] === 1 ? name : `${name}^${powers[name]}`))
    .join("*");
}
