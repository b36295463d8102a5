/** The weight functions that rules are made for: some by name, and any that a user writes down. */
import { InputError, unknownName } from "../../runtime/errors.js";
import { type Formula, parseFormula, substituted } from "../algebra/formula.js";
import { carefulConstant, carefulFunction } from "../algebra/formula-careful.js";
import { range } from "../algebra/lists.js";
import { type Long, type Precision, withDigits, Working } from "../algebra/long.js";
import { FAMILIES, type Values } from "./families.js";
import { momentsBetween } from "./integrate.js";
import { landmarksOf } from "./landmarks.js";
import type { Effort } from "./effort.js";
import { type Recurrence, recurrenceFromMoments } from "./recurrence.js";
import type { Density } from "./sampling.js";
import { sampledRecurrence } from "./stieltjes.js";
import type { Place } from "./substitutions.js";

export interface Weight {
  readonly density: Density;
  /** The ends of the support. */
  readonly low: Place;
  readonly high: Place;
  /** ∫ x^k W(x) dx for k < count. */
  moments(count: number, Long: Precision): Long[];
  /** The coefficients that the moments up to this degree determine. Nothing, if that needs more digits. */
  recurrence(degree: number, effort: Effort): Recurrence | undefined;
}

/** Values of a weight's parameters: numbers, or formulas such as "1/3", which stay exact. */
export type WeightParameters = Readonly<Record<string, number | string>>;

/** What Chebyshev's algorithm loses. */
const DIGITS_PER_MOMENT = 0.65;
/** Beyond this degree, and 8 more for each digit, sampling is quicker than moments that long. */
const HIGHEST_MOMENT = 200;
/** Parameters hold more digits than they are used with, since a + 1 cancels in a strong singularity. */
const PARAMETER_DIGITS = 200;
/** The gamma function ends a little above. */
const LARGEST_CLOSED_FORM = 4000;

function parsed(parameters: WeightParameters): Record<string, Formula> {
  const formulas = Object.entries(parameters).map(([name, text]) => [name, parseFormula(String(text), [])] as const);
  for (const [name, formula] of formulas) {
    const value = carefulConstant(formula)(Working.precision);
    if (!value.isFinite()) throw new InputError(`the parameter ${name} must be finite, but is ${value.toString()}`);
  }
  return Object.fromEntries(formulas);
}

export function namedWeight(name: string, given: WeightParameters = {}): Weight {
  if (!Object.hasOwn(FAMILIES, name)) {
    const refusal = unknownName("weight", name, Object.keys(FAMILIES));
    throw new InputError(`${refusal}. A formula in x needs a support as well`);
  }
  const { formula, support, defaults, objection, coefficients, moments } = FAMILIES[name];
  const stranger = Object.keys(given).find((key) => !Object.hasOwn(defaults, key));
  if (stranger !== undefined) throw new InputError(unknownName(`${name} parameter`, stranger, Object.keys(defaults)));
  const parameters = { ...defaults, ...given };
  const constants = Object.entries(parsed(parameters)).map(([key, value]) => [key, carefulConstant(value)] as const);
  const valuesAt = (Long: Precision): Values =>
    Object.fromEntries(
      constants.map(([key, constant]) => [key, new Long(constant(Long.precision + PARAMETER_DIGITS))]),
    );
  const flaw = objection?.(valuesAt(Working));
  if (flaw) throw new InputError(`the ${name} weight is not integrable: ${flaw}`);

  const sampled = formulaWeight(formula, support, parameters);
  if (Object.values(valuesAt(Working)).some((value) => value.gt(LARGEST_CLOSED_FORM))) return sampled;
  return {
    ...sampled,
    moments: (count, Long) => moments?.(count, Long, valuesAt(Long)) ?? sampled.moments(count, Long),
    recurrence(degree, effort) {
      const { Long, progress } = effort;
      if (coefficients) {
        const values = valuesAt(Long);
        const pairs = range((degree >> 1) + 1).map((k) => coefficients(k, Long, values));
        return {
          alpha: pairs.slice(0, (degree + 1) >> 1).map(([alpha]) => alpha),
          beta: pairs.map(([, beta]) => beta),
        };
      }
      const Longer = withDigits(Long.precision + Math.ceil(DIGITS_PER_MOMENT * degree));
      const known = degree <= HIGHEST_MOMENT + 8 * Long.precision && moments?.(degree + 1, Longer, valuesAt(Longer));
      return known ? recurrenceFromMoments(known, progress) : sampled.recurrence(degree, effort);
    },
  };
}

/** @param support The two ends, and between them any points at which the weight is not smooth. */
export function formulaWeight(
  text: string,
  support: readonly (number | string)[],
  parameters: WeightParameters = {},
): Weight {
  if (Object.hasOwn(FAMILIES, text) && !Object.hasOwn(parameters, text)) {
    const { formula } = FAMILIES[text];
    throw new InputError(`the ${text} weight has its own support; for another, give its formula, ${formula}`);
  }
  if (Object.hasOwn(parameters, "x")) throw new InputError("x is the weight's variable and cannot be set");
  const names = Object.keys(parameters);
  const values = parsed(parameters);
  const formula = substituted(parseFormula(text, ["x", ...names]), values);
  const listed = support.map((bound) => carefulConstant(substituted(parseFormula(String(bound), names), values)));
  const points = listed.map((place) => place(Working.precision));
  if (points.length < 2 || !points.every((point, n) => n === 0 || point.gt(points[n - 1]))) {
    throw new InputError(`the support needs two or more ascending points, such as 0,inf; it is ${support.join(",")}`);
  }
  const density = carefulFunction(formula);
  let found: Place[] | undefined;
  const breaks = (): Place[] => (found ??= breaksOf(formula, listed));
  return {
    density,
    low: listed[0],
    high: listed[listed.length - 1],
    moments: (count, Long) => momentsBetween(density, breaks(), count, Long),
    recurrence: (degree, effort) => sampledRecurrence(density, breaks(), degree, effort),
  };
}

/** The listed points and the formula's landmarks. The whole line is cut at 0, so that each piece has a finite end. */
function breaksOf(formula: Formula, listed: readonly Place[]): Place[] {
  const isWholeLine = listed.every((place) => !place(Working.precision).isFinite());
  const places = isWholeLine ? [listed[0], () => new Working(0), listed[1]] : listed;
  const doubles = places.map((place) => place(Working.precision).toNumber());
  return places.flatMap((place, n) =>
    n === 0 ? [place] : [...landmarksOf(formula, doubles[n - 1], doubles[n]), place],
  );
}
