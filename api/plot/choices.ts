/** What a user can ask of the figures, and how quantities are labelled. */
import { InputError, unknownName } from "../../runtime/errors.js";
import { AXIS_NAMES } from "../../runtime/slab.js";
import type { Summary } from "../run/summary.js";

export interface PlotOptions {
  /** The outputs to draw, and `speed`. Unless given, all that vary. */
  readonly fields?: readonly string[];
  /** The line of the profiles, and the plane of a solid's maps, such as `{ y: 0.5 }`. */
  readonly cut?: Readonly<Record<string, number>>;
  /** For coordinates, `t` and fields. */
  readonly limits?: Readonly<Record<string, readonly [number, number]>>;
  /** The fields to draw on a logarithmic scale. */
  readonly log?: readonly string[];
  /** On every map, and not only on that of the speed. */
  readonly streamlines?: boolean;
  /** The folder for the pictures, if not that of the results. */
  readonly out?: string;
}

const SYMBOLS: Readonly<Record<string, string>> = {
  density: "n",
  temperature: "T",
  pressure: "P",
  energyDensity: "ε",
  chemicalPotential: "μ",
  fugacity: "z",
  speed: "|u|",
  lorentz: "γ",
  mach: "Ma",
  vorticity: "ω",
  longitudinalPressure: "P∥",
  transversePressure: "P⊥",
};
const GREEK: Readonly<Record<string, string>> = { alpha: "α", beta: "β", theta: "θ", mu: "μ", rho: "ρ", tau: "τ" };

/** Such as "temperature T (MeV)". */
export function labelOf(name: string, unit?: string): string {
  const [, stem, axes] = /^(u(?=[xyz]$)|stress|heatFlux|momentum)([xyzXYZ]+)$/.exec(name) ?? [];
  const vector = { u: "velocity u", stress: "stress Π", heatFlux: "heat flux q", momentum: "momentum M" }[stem];
  const words = name.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  const text = vector
    ? `${vector}_${axes.toLowerCase()}`
    : Object.hasOwn(SYMBOLS, name)
      ? `${words} ${SYMBOLS[name]}`
      : Object.hasOwn(GREEK, name)
        ? GREEK[name]
        : name;
  return unit
    ? `${text} (${unit.replace(/\^(\d)/g, (_, digit: string) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]).replace(/\bum\b/g, "µm")})`
    : text;
}

/** @param columns Those that the results have. */
export function checkChoices(
  { fields = [], cut = {}, limits = {}, log = [] }: PlotOptions,
  { grid, mapped }: Summary,
  columns: readonly string[],
): void {
  const axes: readonly string[] = AXIS_NAMES.slice(0, grid.length);
  for (const name of [...fields, ...log, ...Object.keys(limits)])
    if (![...columns, "t"].includes(name)) throw new InputError(unknownName("field", name, columns));
  for (const [name, [low, high]] of Object.entries(limits)) {
    if (!(low < high && Number.isFinite(high - low)))
      throw new InputError(`the limits of ${name} must be two numbers, the lower one first`);
    if (log.includes(name) && low <= 0)
      throw new InputError(`on a logarithmic scale the limits of ${name} must be above 0`);
  }
  for (const [name, value] of Object.entries(cut)) {
    if (!axes.includes(name)) throw new InputError(unknownName("axis", name, axes));
    const { from, to } = grid[axes.indexOf(name)];
    if (!(value >= from && value <= to))
      throw new InputError(
        `the cut must lie on the grid${mapped ? ", in its own coordinate" : ""}: ${name} runs from ${from} to ${to}`,
      );
  }
  if (Object.keys(cut).length >= Math.max(1, grid.length))
    throw new InputError(`cuts must leave a line of the grid, which has ${grid.length} axes`);
}
