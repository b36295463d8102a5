/**
 * Cases in any units, through mathjs. Each unit that a case names becomes a constant: its size in the base units. So every formula
 * takes them, and nothing after this needs to know.
 */

import type * as MathJs from "mathjs";
import { createRequire } from "node:module";
import { COORDINATES } from "../../generator/algebra/formula-double.js";
import { isFreeName, parseDefinition, variablesOf, wordsOf } from "../../generator/algebra/formula.js";
import type { Model } from "../../generator/models/model.js";
import { isNumeric } from "../../generator/models/options.js";
import { type Dimension, dimensionIn, type Physics } from "../../generator/models/physics.js";
import { statesOf } from "../../generator/models/survey.js";
import { isMapping, mustBe } from "../../generator/text/forms.js";
import { InputError, type Path } from "../../runtime/errors.js";
import { IMAGE_PATH } from "../table/image.js";
import type { Case } from "./case.js";
import { openCase, setupOf } from "./setup.js";
import { dimensionOf, hasDimension } from "./units.js";

/** These make a case one with units, even without the key `units`. */
const USUAL_UNITS = /^([mkMGT]?eV|[fnumc]m|[fpnu]s|K)$/;
const NO_FORMULAS = ["model", "file", "units", "sweep", "type", "until", "distribution"];
/** The names of mathjs's base quantities, in its order, each with what it is in energies and lengths. */
const BASES: readonly Dimension[] = [
  [1, 0],
  [0, 1],
  [0, 1],
  [0, -1],
  [1, 0],
];

export interface Converted {
  readonly data: Case;
  /** That of a coordinate or an output. */
  unitOf?(name: string): string | undefined;
}

function* textsIn(value: unknown, path: Path = []): Generator<readonly [Path, string]> {
  if (typeof value === "string" && !IMAGE_PATH.test(value)) yield [path, value];
  else if (isMapping(value))
    for (const [key, part] of Object.entries(value))
      if (!NO_FORMULAS.includes(key)) yield* textsIn(part, [...path, key]);
}

/** @param stepOf The time step of a case in base units, on a lattice. */
export function inBaseUnits(data: Case, { name, physics, options }: Model, stepOf: (data: Case) => number): Converted {
  const isOwn = (word: string): boolean =>
    Object.hasOwn(data.constants ?? {}, word) || Object.hasOwn(data.outputs ?? {}, word) || COORDINATES.includes(word);
  // An option such as `family: A` names no ampere.
  const numeric = Object.entries(data.options ?? {}).filter(([key]) =>
    options.some((option) => option.name === key && isNumeric(option)),
  );
  const texts = [...textsIn({ constants: data.constants, ...data, options: Object.fromEntries(numeric) })];
  const words = [...new Set(texts.flatMap(([, text]) => wordsOf(text)))].filter(
    (word) => isFreeName(word) && !isOwn(word),
  );
  const base = data.units ?? {};
  if (!physics && Object.keys(base).length > 0) {
    const own = options.some((option) => option.name === "units")
      ? `${name} is in GeV and fm as soon as a value has a unit, so leave this key out`
      : `${name} has no physical scale; give it plain numbers`;
    throw new InputError(`${own}. juttner and graphene take any units`, ["units"]);
  }
  if (!physics || (Object.keys(base).length === 0 && !words.some((word) => USUAL_UNITS.test(word)))) return { data };

  const { sizes, dimensions, labels } = scalesOf(physics, base, words);
  const d = physics.dimensions(data.options ?? {});
  const timed = checkDimensions(texts, dimensions, d);
  const constants = { ...sizes, ...data.constants };
  const converted: Case = { ...data, constants };
  const adjusted = Object.entries(physics.adjust(data.parameters ?? {}, { dimensions: d, timed })).map(
    ([key, text]) => [
      key,
      String(text).replace(/\{(hbar|dt)\}/g, (_, what) => `(${what === "dt" ? stepOf(converted) : sizes.hbar})`),
    ],
  );
  return {
    data: withReference({ ...converted, parameters: { ...data.parameters, ...Object.fromEntries(adjusted) } }),
    unitOf: (quantity) =>
      quantity === "t"
        ? `${labels.length}/${physics.speed[0]}`
        : /^u[xyz]$/.test(quantity)
          ? physics.speed[0]
          : labelOf(COORDINATES.includes(quantity) ? [0, 1] : dimensionIn(d, quantity), labels),
  };
}

interface Scales {
  readonly sizes: Readonly<Record<string, number>>;
  readonly dimensions: Readonly<Record<string, Dimension>>;
  /** Without one of energy, ħ is 1. */
  readonly labels: { readonly length: string; readonly energy?: string };
}

function scalesOf(physics: Physics, base: NonNullable<Case["units"]>, words: readonly string[]): Scales {
  const math = createRequire(import.meta.url)("mathjs") as typeof MathJs;
  const inSI = (text: string, key: string, ...kinds: readonly string[]): [value: number, kind: string] => {
    const quantity = attempt(() => math.unit(text));
    const kind = kinds.find((own) => quantity?.equalBase(math.unit(own)));
    // A unit by itself has no value, and one with an offset is no scale.
    const value =
      quantity && kind && !/deg|celsius|fahrenheit/.test(text)
        ? (quantity.value === null ? math.unit(1, text) : quantity).toNumber(kind)
        : NaN;
    if (!(value > 0 && value < Infinity))
      throw new InputError(
        mustBe([key], `a unit such as ${{ length: "fm or um", energy: "MeV or K", speed: "1e6 m/s" }[key]}`, text),
        ["units", key],
      );
    return [value, kind as string];
  };
  const [c, hbar, boltzmann, charge] = (
    ["speedOfLight", "reducedPlanckConstant", "boltzmann", "elementaryCharge"] as const
  ).map((name) => (math as unknown as Record<string, MathJs.Unit>)[name].value);
  if (base.speed !== undefined && physics.speed[0] === "c")
    throw new InputError("the speed of light is no choice; leave speed out", ["units", "speed"]);
  const [speed] = inSI(base.speed ?? physics.speed[1], "speed", "m/s");
  const labels = {
    length: base.length ?? physics.length,
    energy: base.energy ?? (base.length && physics.hasPlanck ? undefined : physics.energy),
  };
  const [length] = inSI(labels.length, "length", "m");
  const [given, kind] = labels.energy ? inSI(labels.energy, "energy", "J", "K") : [(hbar * speed) / length, "J"];
  const energy = kind === "K" ? boltzmann * given : given;
  // One unit of mass, length, time, current and temperature.
  const units = [energy / speed ** 2, length, length / speed, (charge * speed) / length, energy / boltzmann];

  const sizes: Record<string, number> = {
    c: c / speed,
    [physics.speed[0]]: 1,
    hbar: (hbar * speed) / (energy * length),
    kB: 1,
  };
  const dimensions: Record<string, Dimension> = { c: [0, 0], [physics.speed[0]]: [0, 0], hbar: [1, 1], kB: [0, 0] };
  for (const word of words) {
    const unit = word in sizes || !math.Unit.isValuelessUnit(word) ? undefined : math.unit(1, word);
    if (!unit || unit.units[0].unit.offset !== 0 || unit.dimensions.slice(BASES.length).some(Boolean)) continue;
    sizes[word] = units.reduce((size, own, n) => size / own ** unit.dimensions[n], unit.value);
    dimensions[word] = [0, 1].map((part) =>
      BASES.reduce((power, own, n) => power + own[part] * unit.dimensions[n], 0),
    ) as [number, number];
  }
  return { sizes, dimensions, labels };
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    // The caller says what was expected.
    return undefined;
  }
}

function labelOf([energy, length]: Dimension, labels: Scales["labels"]): string | undefined {
  const power = labels.energy ? length : length - energy;
  const [above, unit] = [
    energy && labels.energy,
    Math.abs(power) === 1 ? labels.length : `${labels.length}^${Math.abs(power)}`,
  ];
  return power < 0 ? `${above || 1}/${unit}` : power > 0 ? unit : above || undefined;
}

function wantedAt([section, ...rest]: Path, d: number): Dimension | undefined {
  const key = String(rest.at(-1));
  if (section === "force") return [1, -1];
  if (section === "potential") return [1, 0];
  if (["grid", "time", "output"].includes(String(section)))
    return rest[0] === "integrals" ? undefined : /^(from|to|start|end|dt|interval|[xyz])$/.test(key) ? [0, 1] : [0, 0];
  return ["constants", "outputs"].includes(String(section)) ? undefined : dimensionIn(d, key);
}

/** Refuses units of the wrong kind, where the formula shows its own. It returns the parameters that name a unit of time or length. */
function checkDimensions(
  texts: readonly (readonly [Path, string])[],
  units: Scales["dimensions"],
  d: number,
): string[] {
  const [known, timed]: [Record<string, Dimension>, string[]] = [{ ...units }, []];
  for (const [path, text] of texts) {
    // Whoever reads the formula refuses one that cannot be parsed.
    const formula = attempt(() => parseDefinition(text, wordsOf(text).filter(isFreeName)));
    if (!formula) continue;
    const [found, wanted] = [dimensionOf(formula, known), wantedAt(path, d)];
    if (path[0] === "constants" && found) known[path[1]] = found;
    if (path[0] === "parameters" && variablesOf(formula).some((name) => known[name]?.some(Boolean)))
      timed.push(String(path[1]));
    if (wanted && !hasDimension(formula, wanted, known)) {
      const kind = labelOf(wanted, { energy: "energy", length: "length" });
      throw new InputError(
        kind
          ? `its units are not those of ${kind}, where a time counts as a length and a temperature as an energy`
          : "this value has no unit",
        path,
      );
    }
  }
  return timed;
}

/** In physical units 1 is no special temperature, so the expansion's weight takes that of the hottest gas. */
function withReference(data: Case): Case {
  const { temperature, pressure, density = 1 } = data.initial ?? {};
  const given = temperature ?? (pressure === undefined ? undefined : `(${pressure}) / (${density})`);
  if (data.options?.referenceTemperature !== undefined || given === undefined) return data;
  const hottest = attempt(() => {
    const setup = setupOf(openCase({ ...data, parameters: {}, boundaries: {}, initial: { temperature: given } }));
    return Math.max(...statesOf(setup, [{ name: "temperature", meaning: "" }]).map((state) => state.temperature));
  });
  return hottest && hottest > 0
    ? { ...data, options: { ...data.options, referenceTemperature: Number(hottest.toPrecision(2)) } }
    : data;
}
