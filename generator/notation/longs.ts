/** Formulas as long floats, with the special functions. A graph's constant stands for its value. */
import { LONG_RULES } from "../algebra/formula-long.js";
import { remember } from "../algebra/lists.js";
import { expm1, type Long, pi, type Precision, Working } from "../algebra/long.js";
import { Rational } from "../algebra/rational.js";
import { type Notation, notationOf, type Tag } from "./tags.js";

const known = new Map<Precision, Notation<Long>>();

export function inLongs(Long: Precision = Working): Notation<Long> {
  const of = (value: unknown): Long | undefined => {
    if (value instanceof Rational) return value.toLong(Long);
    if (typeof value === "boolean") return new Long(Number(value));
    if (typeof value === "number" || typeof value === "bigint") return new Long(value);
    if (typeof value !== "object" || value === null) return undefined;
    if ("toSignificantDigits" in value) return new Long(value as Long);
    return "kind" in value && value.kind === "constant" && "value" in value ? of(value.value) : undefined;
  };
  return remember(known, Long, () =>
    notationOf<Long>({
      of,
      number: (digits) => new Long(digits),
      // A comparison gives a boolean, which `of` turns into a number where one is needed.
      rules: { ...LONG_RULES, expm1 } as Record<string, (...operands: Long[]) => Long>,
      constants: { pi: () => pi(Long) },
      sum: (terms) => terms.reduce((total, term) => total.plus(term), new Long(0)),
    }),
  );
}

export const long: Tag<Long> = inLongs().formula;
