/** Judges what a user typed against the facts. */
import { InputError, unknownName } from "../../runtime/errors.js";
import { FACT_DIGITS, type Long } from "../algebra/long.js";
import { plainText } from "../algebra/typography.js";
import type { Fact } from "../ir/expression.js";
import { type Auditor, type Point, Wide } from "./auditor.js";
import type { Claim, JudgedClaim } from "./report.js";

/** Formulas may cancel, so they are held to fewer digits than the facts have. */
const FORMULA_TOLERANCE = 10 ** (8 - FACT_DIGITS);
const WITNESS_DIGITS = 12;

/** A decimal as papers and programs write it: 0.484..., 1.5d-3, 2.5e-3L or 7.19 x 10^-4. */
const DECIMAL =
  /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:\.{3})?(?:[eEdD]([+-]?\d+)|\s*[x*]\s*10\s*(?:\^|\*\*)\s*[({]?([+-]?\d+)[)}]?)?[fFlL]?$/;

interface Decimal {
  readonly value: Long;
  /** The decimal exponent of its last digit. */
  readonly last: number;
  readonly digits: number;
}

export function decimalIn(text: string): Decimal | undefined {
  const [, mantissa, plain, spelt] = DECIMAL.exec(plainText(text.trim())) ?? [];
  if (mantissa === undefined) return undefined;
  const exponent = Number(plain ?? spelt ?? 0);
  const digits = mantissa.replace(/\D/g, "").replace(/^0+/, "").length;
  return {
    value: new Wide(`${mantissa.replace(/\.$/, "")}e${exponent}`),
    last: exponent - (mantissa.split(".")[1]?.length ?? 0),
    digits,
  };
}

/** Whether a decimal is the true value, rounded or cut after its last digit. A tie may be rounded either way. */
function shortens({ value, last }: Decimal, actual: Long): boolean {
  const [claimed, scaled] = [value, actual.toSignificantDigits(FACT_DIGITS)].map((x) => x.times(`1e${-last}`));
  return claimed.minus(scaled).abs().lte(0.5) || claimed.eq(scaled.trunc());
}

export function judge(auditor: Auditor, facts: readonly Fact[], claim: Claim): JudgedClaim {
  try {
    return verdictOn(auditor, facts, claim);
  } catch (error) {
    if (!(error instanceof InputError || error instanceof RangeError)) throw error;
    throw new InputError(
      `${claim.place ? `${claim.place}: ` : ""}the claim for ${JSON.stringify(claim.id)}: ${error.message}`,
    );
  }
}

/** A fact that is a fraction says more as that fraction than by its name. */
function withFractions(form: string, facts: readonly Fact[]): string {
  return form.replace(/[A-Za-z][\w.[\]]*/g, (name) => {
    const closed = facts.find(({ id }) => id === name)?.closedForm ?? "";
    return /^\d+$/.test(closed) ? closed : isFraction(closed) ? `(${closed})` : name;
  });
}

export const isFraction = (form: string): boolean => /^-?\d+(\/\d+)?$/.test(form);

function verdictOn(auditor: Auditor, facts: readonly Fact[], { id, text }: Claim): JudgedClaim {
  const [fact, formula] = [facts.find((candidate) => candidate.id === id), auditor.formulaFacts.get(id)];
  if (!fact && !formula)
    throw new InputError(unknownName("fact", id, [...auditor.ids(), ...auditor.formulaFacts.keys()]));
  const decimal = decimalIn(text);
  const trials = (formula?.points ?? [{}]).map((point) => ({
    point,
    actual: formula ? auditor.formulaAt(id, point) : auditor.value(id),
    claimed: decimal?.value ?? auditor.evaluate(text, point, formula?.aliases),
  }));
  const size = Wide.max(...trials.map(({ actual }) => actual.abs()));
  const errorOf = ({ actual, claimed }: (typeof trials)[number]): number =>
    claimed
      .minus(actual)
      .abs()
      .div(size.isZero() ? 1 : size)
      .toNumber();
  const wrong = trials.find(
    (trial) => !(decimal ? shortens(decimal, trial.actual) : errorOf(trial) <= FORMULA_TOLERANCE),
  );
  if (!wrong) return { id, verdict: "agrees", claim: text };

  // Enough digits to show where the two part.
  const digits = Math.min(
    FACT_DIGITS,
    Math.max(WITNESS_DIGITS, (decimal?.digits ?? 0) + 2, Math.ceil(-Math.log10(errorOf(wrong))) + 3 || 0),
  );
  const shown = (value: Long, count: number = digits): string => value.toSignificantDigits(count).toString();
  const mentioned = ([name]: [string, Point[string]]): boolean => !/^J\d+$/.test(name);
  const at = Object.fromEntries(
    Object.entries(wrong.point)
      .filter(mentioned)
      .map(([name, value]) => [name, shown(value, WITNESS_DIGITS)]),
  );
  const isDouble = decimal?.value.toNumber() === wrong.actual.toNumber();
  return {
    id,
    verdict: "differs",
    claim: text,
    rightForm: (formula && withFractions(formula.form, facts)) ?? fact?.closedForm ?? shown(wrong.actual, FACT_DIGITS),
    witness: { at, claimed: shown(wrong.claimed), actual: shown(wrong.actual) },
    ...(isDouble && { note: "it reads as the right double, but its last digits are not those of the true value" }),
  };
}
