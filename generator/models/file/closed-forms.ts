import {
  combined,
  derivative,
  namesIn,
  numeral,
  rewriter,
  sumOf,
  textOf,
  treeOf,
  variable,
} from "../../algebra/formula-trees.js";
import type { Formula } from "../../algebra/formula.js";
import { remember } from "../../algebra/lists.js";
import type { Long } from "../../algebra/long-float.js";
import { FACT_DIGITS, total } from "../../algebra/long.js";
import { Auditor, Wide } from "../../audit/auditor.js";
import { areAlike, evaluatorAt } from "../../engines/probes.js";
import { DERIVED } from "../../engines/system.js";
import { SecondRoute, type Values, wide } from "./second-route.js";

/** Derivatives for people to read, by nerdamer. It errs at times, so each is held against the generator's own before it is shown. */
import nerdamer from "nerdamer";
import "nerdamer/Calculus.js";

/** nerdamer is slow on more. */
const MOST_PARTS = 300;
const MOST_SHOWN = 1500;

export interface Slope {
  readonly id: string;
  readonly meaning: string;
  /** It is the sum of the derivatives of these formulas, each by its variable. The text is what the file has. */
  readonly terms: readonly (readonly [formula: Formula, text: number | string, by: string])[];
}

/**
 * It reads decimals as fractions of 15 digits, and has its own uses for some names. So those become plain symbols, as does all that
 * the variable does not touch.
 * @param half The exponent of a root. It takes some roots twice, but not if that is a symbol.
 */
function byNerdamer(formula: Formula, name: string, half: string): Formula | undefined {
  const originals: Record<string, Formula> = {};
  const symbols = new Map<string | Formula, string>();
  const symbolOf = (key: string | Formula, part: Formula): Formula => {
    const symbol = remember(symbols, key, () => `q${symbols.size}`);
    originals[symbol] = part;
    return variable(symbol);
  };
  const plain: (part: Formula) => Formula = rewriter((part) => {
    if (part.kind === "variable") return symbolOf(part.name, part);
    if (part.kind === "number") return /^\d{1,9}$/.test(part.digits) ? part : symbolOf(part.digits, part);
    if (part.kind !== "apply") return undefined;
    if (!namesIn(part).includes(name) && !/^\d \/ \d$/.test(textOf(part, 3) ?? "")) return symbolOf(part, part);
    if (part.operator === "ln") return combined("log", plain(part.operands[0]));
    return part.operator === "sqrt" ? combined("pow", plain(part.operands[0]), plain(treeOf(half, {}))) : undefined;
  });
  const text = textOf(plain(formula), MOST_PARTS);
  if (!text || /[?<>=,]|and|or|not/.test(text.replaceAll("floor", "?"))) return undefined;
  try {
    const found = treeOf(nerdamer(`diff(${text}, ${symbols.get(name)})`).toString(), originals);
    const tidy: (part: Formula) => Formula = rewriter((part) => {
      const [base, exponent] = part.kind === "apply" && part.operator === "pow" ? part.operands : [part, numeral(1)];
      return base.kind === "constant" && base.name === "e" ? combined("exp", tidy(exponent)) : undefined;
    });
    return tidy(found);
  } catch {
    // It has refused, or answered with a function that formulas lack. The generator's form is shown, and says so.
    return undefined;
  }
}

/** Lists the slopes that are not 0, and checks each against differences by mathjs. */
export function listSlopes(
  auditor: Auditor,
  route: SecondRoute,
  id: string,
  points: readonly Values[],
  slopes: readonly Slope[],
): void {
  const longs = points.map((point) =>
    Object.fromEntries(Object.entries(point).map(([name, value]) => [name, new Wide(value)])),
  );
  const entries = slopes.flatMap(({ terms, ...about }) => {
    const present = terms.filter(([formula, , by]) => namesIn(formula).includes(by));
    const own = sumOf(present.map(([formula, , by]) => derivative(formula, by)));
    const theirs = ["1 / 2", "0.5"]
      .map((half) => present.flatMap(([formula, , by]) => byNerdamer(formula, by, half) ?? []))
      .map((parts) => parts.length === present.length && sumOf(parts))
      .find((form) => form && longs.every((point) => areAlike(evaluatorAt(point)(own), evaluatorAt(point)(form))));
    const form = textOf(theirs || own, MOST_SHOWN);
    const expected = (_: unknown, n: number): Long =>
      total(present.map(([, text, by]) => wide(route.slope(text, points[n], by))));
    const isZero = longs.every((point) => evaluatorAt(point)(own).abs().lt(`1e-${FACT_DIGITS}`));
    return form && !isZero
      ? [{ ...about, form, source: `${DERIVED}, by ${theirs ? "nerdamer" : "the generator"}`, expected }]
      : [];
  });
  if (entries.length > 0)
    auditor.formulas(
      id,
      "each closed form is the slope of the file's formula, by differences in mathjs",
      { points: longs },
      entries,
    );
}
