/** The dimensions of formulas, and the fixed units of a model that is in GeV and fm. Those become the numbers that give a value in its key's own unit. */
import { type Formula, parseFormula, variablesOf } from "../../generator/algebra/formula.js";
import type { Dimension } from "../../generator/models/physics.js";
import { InputError } from "../../runtime/errors.js";

const UNITS: Readonly<Record<string, { readonly size: number; readonly dimension: Dimension }>> = {
  GeV: { size: 1e9, dimension: [1, 0] },
  MeV: { size: 1e6, dimension: [1, 0] },
  keV: { size: 1e3, dimension: [1, 0] },
  fm: { size: 1, dimension: [0, 1] },
  c: { size: 1, dimension: [0, 0] },
};

/** Whether a case names a unit of energy or length that it does not define as a constant of its own. */
export function mentionsUnits({ constants, ...rest }: Readonly<Record<string, unknown>>): boolean {
  const words =
    JSON.stringify(rest, (key, value: unknown) => (key === "model" || key === "file" ? undefined : value)).match(
      /(?<![A-Za-z_])([GMk]eV|fm)\b/g,
    ) ?? [];
  return words.some((word) => !Object.hasOwn(constants ?? {}, word));
}

export function unitValues(unit: string): Record<string, number> {
  const [energy = "GeV"] = /[GMk]eV/.exec(unit) ?? [];
  return Object.fromEntries(
    Object.entries(UNITS).map(([name, { size, dimension }]) => [name, size / UNITS[energy].size ** dimension[0]]),
  );
}

type Dimensions = Readonly<Record<string, Dimension | undefined>>;

/** Known only for a product of numbers and units. */
export function dimensionOf(formula: Formula, units: Dimensions): Dimension | undefined {
  if (formula.kind !== "apply") return formula.kind === "variable" ? units[formula.name] : [0, 0];
  const {
    operator,
    operands: [left, right],
  } = formula;
  const [a, b] = formula.operands.map((part) => dimensionOf(part, units));
  if (operator === "-" && left.kind === "number" && Number(left.digits) === 0) return b;
  if (a && operator === "pow" && variablesOf(right).length === 0) {
    const power =
      right.kind === "number"
        ? Number(right.digits)
        : right.kind === "apply" && right.operator === "-" && right.operands[1].kind === "number"
          ? -Number(right.operands[1].digits)
          : NaN;
    return Number.isNaN(power) ? undefined : [a[0] * power, a[1] * power];
  }
  const sign = operator === "*" ? 1 : operator === "/" ? -1 : undefined;
  return a && b && sign ? [a[0] + sign * b[0], a[1] + sign * b[1]] : undefined;
}

/** Whether no value, term or branch shows units of another kind. Plain numbers are in the wanted unit. */
export function hasDimension(formula: Formula, wanted: Dimension, units: Dimensions): boolean {
  const found = dimensionOf(formula, units);
  if (found || formula.kind !== "apply") return !found?.some(Boolean) || found.every((power, n) => power === wanted[n]);
  const parts =
    formula.operator === "if"
      ? formula.operands.slice(1)
      : ["+", "-", "min", "max"].includes(formula.operator)
        ? formula.operands
        : [];
  return parts.every((part) => hasDimension(part, wanted, units));
}

export function checkUnits(formula: Formula, unit: string): void {
  const units = Object.fromEntries(Object.entries(UNITS).map(([name, { dimension }]) => [name, dimension]));
  if (!hasDimension(formula, dimensionOf(parseFormula(unit, Object.keys(UNITS)), units) as Dimension, units))
    throw new InputError(unit === "1" ? "this value has no unit" : `its units cannot be turned into ${unit}`);
}
