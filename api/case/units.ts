/** Units in the formulas of a case, such as "350 MeV". They become the numbers that give the value in its key's own unit. */
import { type Formula, parseFormula, variablesOf } from "../../generator/algebra/formula.js";
import { InputError } from "../../runtime/errors.js";

/** Powers of energy and of length. Times are lengths, since c = 1. */
type Dimension = readonly [energy: number, length: number];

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

/** Known only for a product of numbers and units. */
function dimensionOf(formula: Formula): Dimension | undefined {
  if (formula.kind !== "apply") return formula.kind === "variable" ? UNITS[formula.name]?.dimension : [0, 0];
  const {
    operator,
    operands: [left, right],
  } = formula;
  const [a, b] = formula.operands.map(dimensionOf);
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

/** Refuses a value, a term or a branch whose units are of another kind than `unit`. Plain numbers are in `unit`. */
export function checkUnits(formula: Formula, unit: string): void {
  const [found, wanted] = [dimensionOf(formula), dimensionOf(parseFormula(unit, Object.keys(UNITS))) as Dimension];
  if (found?.some(Boolean) && found.some((power, n) => power !== wanted[n])) {
    throw new InputError(unit === "1" ? "this value has no unit" : `its units cannot be turned into ${unit}`);
  }
  if (found || formula.kind !== "apply") return;
  const parts =
    formula.operator === "if"
      ? formula.operands.slice(1)
      : ["+", "-", "min", "max"].includes(formula.operator)
        ? formula.operands
        : [];
  for (const part of parts) checkUnits(part, unit);
}
