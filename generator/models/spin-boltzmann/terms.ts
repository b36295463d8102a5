/**
 * Sorts the terms of the expanded integrands into the paper's four integrals, by the velocities that each has in it.
 *
 *   I1, I4: f(v3) g(v2) h(v1)      I2: f(v3) g(v4) h(v1)      I3: f(v3) g(v4) h(v2)
 *
 * But for I3, h stays outside the integral. Terms whose parts in f and g are multiples of each other share that work.
 */
import { InputError } from "../../../runtime/errors.js";
import { groupBy, remember } from "../../algebra/lists.js";
import type { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import { fact } from "../../ir/build.js";
import type { Constant } from "../../ir/expression.js";
import { SOURCE, type SpinOptions } from "./options.js";
import { commutatorWith, PAULI, withAdjoint } from "./pauli.js";

/** Beside the components 0 to 3, a factor may be the constant 1. */
export const UNIT = 4;

export type Integral = "I1" | "I2" | "I3" | "I4";

export interface Term<Coefficient = Constant> {
  /** The component of the collision term that it adds to. */
  readonly out: number;
  readonly f: number;
  readonly g: number;
  readonly h: number;
  readonly coefficient: Coefficient;
}

/** An integral of Σ coefficient f g, and the multiples of h times it that the components get. */
export interface Form {
  readonly integral: Exclude<Integral, "I3">;
  readonly products: readonly Pick<Term, "f" | "g" | "coefficient">[];
  readonly uses: Pick<Term, "out" | "h" | "coefficient">[];
}

export interface Terms {
  readonly forms: readonly Form[];
  readonly triples: readonly Term[];
}

export interface Numbered {
  readonly all: readonly (readonly number[])[];
  of(a: number, b: number): number;
}

/** Numbers the distinct pairs of a list. */
export function numbered(pairs: readonly (readonly number[])[]): Numbered {
  const all = [...new Map(pairs.map((pair) => [pair.join(), pair])).values()];
  return { all, of: (a, b) => all.findIndex((pair) => pair[0] === a && pair[1] === b) };
}

function sorted(
  components: readonly Polynomial[],
  option: "hamiltonian" | "integrand",
): (Term<Rational> & { integral: Integral })[] {
  const terms = components.flatMap((component, out) =>
    component.terms.map(({ coefficient, powers }) => {
      const factors = Object.entries(powers).flatMap(([name, power]) => Array<string>(power).fill(name));
      const [w1, w2, w3, w4] = [..."1234"].map((velocity) =>
        Number(factors.find((name) => name[1] === velocity)?.[2] ?? UNIT),
      );
      const paired = w3 !== UNIT && w4 !== UNIT;
      if (
        factors.length > Math.min(3, new Set(factors.map((name) => name[1])).size) ||
        (paired && option === "hamiltonian")
      ) {
        const rule = `at most three of the matrices, each once${option === "hamiltonian" ? ", and not both W3 and W4" : ""}`;
        throw new InputError(`${option} leaves the term ${factors.join(" ")}, but the four integrals take ${rule}`, [
          "options",
          option,
        ]);
      }
      const unpaired = option === "integrand" ? "I4" : "I1";
      if (!paired) return { integral: unpaired, out, f: Math.min(w3, w4), g: w2, h: w1, coefficient } as const;
      return { integral: w2 === UNIT ? "I2" : "I3", out, f: w3, g: w4, h: Math.min(w1, w2), coefficient } as const;
    }),
  );
  return [...groupBy(terms, ({ integral, out, f, g, h }) => [integral, out, f, g, h].join()).values()]
    .map((like) => ({ ...like[0], coefficient: like.reduce((sum, term) => sum.plus(term.coefficient), Rational.zero) }))
    .filter(({ coefficient }) => !coefficient.isZero())
    .sort((a, b) => a.f - b.f || a.g - b.g);
}

export function termsOf({ hamiltonian, integrand }: SpinOptions): Terms {
  const terms = [
    ...sorted(commutatorWith(PAULI, String(hamiltonian)), "hamiltonian"),
    ...sorted(withAdjoint(PAULI, String(integrand)), "integrand"),
  ];
  const factOf = (stem: string, indices: readonly number[], meaning: string, value: Rational): Constant =>
    fact(
      `${stem}${indices.map((index) => `[${index}]`).join("")}`,
      `${meaning}; a factor ${UNIT} is the constant 1`,
      `${SOURCE}, Eqs. 42 and 57 to 59`,
      value,
    );

  const forms = new Map<string, Form & { number: number }>();
  for (const like of groupBy(
    terms.filter(({ integral }) => integral !== "I3"),
    ({ integral, out, h }) => [integral, out, h].join(),
  ).values()) {
    const [{ integral, out, h, coefficient: scale }] = like;
    const shape = like.map(({ f, g, coefficient }) => ({ f, g, share: coefficient.div(scale) }));
    const form = remember(forms, [integral, ...shape.map(({ f, g, share }) => [f, g, share])].join(), () => ({
      integral: integral as Form["integral"],
      number: forms.size,
      products: shape.map(({ f, g, share }) => ({
        f,
        g,
        coefficient: factOf(
          `${integral}.product`,
          [forms.size, f, g],
          `the share of f = ${f}, g = ${g} in form ${forms.size}`,
          share,
        ),
      })),
      uses: [],
    }));
    form.uses.push({
      out,
      h,
      coefficient: factOf(
        `${integral}.use`,
        [form.number, out, h],
        `the share of form ${form.number} times h = ${h} in component ${out}`,
        scale,
      ),
    });
  }
  const triples = terms
    .filter(({ integral }) => integral === "I3")
    .map(({ out, f, g, h, coefficient }) => {
      const meaning = `the share of f = ${f}, g = ${g}, h = ${h} in component ${out}`;
      return { out, f, g, h, coefficient: factOf("I3.term", [out, f, g, h], meaning, coefficient) };
    });
  return { forms: [...forms.values()], triples };
}
