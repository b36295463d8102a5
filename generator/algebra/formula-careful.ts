/**
 * Formulas in x that keep their digits where terms cancel, as those of 1 - cos(x) do at 1e-100. An operation that would
 * magnify the errors of its operands has them worked out again with as many more digits, and nothing else gets longer.
 */
import { type Formula, type FormulaOperator, variablesOf } from "./formula.js";
import { applyLong, evaluateLong } from "./formula-long.js";
import { remember } from "./lists.js";
import { type Long, type Precision, precisionOf, withDigits } from "./long.js";
import { digitsHeld } from "./long-float.js";

type Part = (x: Long, Long: Precision) => Long;
/** The digits that an operation loses, from its result and its operands. */
type Loss = (result: Long, ...operands: Long[]) => number;

/** One operation may lose this many digits. Callers carry a few times as many to spare. */
const TOLERATED = 2;
/** What still cancels with this many more digits than x could account for is taken to be 0. */
const MOST_CANCELLED = 700;

const cancelled: Loss = (result, a) => (a.isZero() ? 0 : result.isZero() ? Infinity : a.e - result.e);
const nearOne: Loss = (_, a) => cancelled(a.abs().minus(1), a);
const steep: Loss = (result, a) => (result.isZero() || !result.isFinite() ? 0 : a.e);

const LOSSES: Readonly<Partial<Record<FormulaOperator, Loss>>> = {
  "+": cancelled,
  "-": cancelled,
  mod: cancelled,
  sin: cancelled,
  cos: cancelled,
  tan: (result, a) => a.e + Math.abs(result.e),
  exp: steep,
  sinh: steep,
  cosh: steep,
  pow: (result, _, exponent) => steep(result, exponent),
  log: nearOne,
  ln: nearOne,
  log10: nearOne,
  asin: nearOne,
  acos: nearOne,
  acosh: nearOne,
  atanh: nearOne,
};

/** The formula as a function, good to nearly the precision of x, all of whose digits count as exact. */
export function carefulFunction(formula: Formula): (x: Long) => Long {
  const whole = partFor(formula);
  return (x) => whole(x, precisionOf(x));
}

/** The same for a formula without variables, to a number of digits. */
export function carefulConstant(formula: Formula): (digits: number) => Long {
  const whole = partFor(formula);
  return (digits) => whole(new (withDigits(digits))(0), withDigits(digits));
}

function partFor(formula: Formula): Part {
  if (formula.kind === "variable") return (x, Long) => new Long(x);
  const part: Part =
    formula.kind === "apply"
      ? operationFor(formula.operator, formula.operands)
      : (_, Long) => evaluateLong(formula, {}, Long);
  if (variablesOf(formula).length > 0) return part;
  const known = new Map<Precision, Long>();
  return (_, Long) => remember(known, Long, () => part(new Long(0), Long));
}

function operationFor(operator: FormulaOperator, operands: readonly Formula[]): Part {
  const parts = operands.map(partFor);
  if (operator === "if") return (x, Long) => parts[parts[0](x, Long).isZero() ? 2 : 1](x, Long);
  const areExact = operands.every(({ kind }) => kind === "number" || kind === "variable");
  const loss = areExact ? undefined : LOSSES[operator];
  return (x, Long) => {
    for (let extra = 0; ;) {
      const Longer = extra === 0 ? Long : withDigits(Long.precision + extra);
      const values = parts.map((part) => new Long(part(x, Longer)));
      const result = applyLong(operator, values);
      const lost = loss?.(result, ...values) ?? 0;
      if (!(lost > extra + TOLERATED)) return result;
      if (extra > MOST_CANCELLED + 4 * (digitsHeld(x) + Math.abs(x.e)))
        return loss === cancelled ? new Long(0) : result;
      // Powers of 2 let constants be used again.
      extra = 2 ** Math.ceil(Math.log2(Math.max(16, 2 * extra, Math.min(lost, Longer.precision))));
    }
  };
}
