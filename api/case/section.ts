import { toProfile } from "../../generator/algebra/formula-double.js";
import { parseFormula, variablesOf } from "../../generator/algebra/formula.js";
import { mustBe } from "../../generator/text/forms.js";
import { InputError, type Path } from "../../runtime/errors.js";
import type { Profile } from "../../runtime/inputs.js";
import { checkUnits, unitValues } from "./units.js";

/** One mapping of a checked case, whose formulas it works out. Every refusal carries the path to its cause. */
export class Section {
  constructor(
    readonly entries: Readonly<Record<string, unknown>>,
    readonly path: Path,
    readonly constants: Readonly<Record<string, number>>,
  ) {}

  section(key: string): Section {
    return new Section((this.entries[key] ?? {}) as Section["entries"], [...this.path, key], this.constants);
  }

  without(key: string): Section {
    return new Section(
      Object.fromEntries(Object.entries(this.entries).filter(([own]) => own !== key)),
      this.path,
      this.constants,
    );
  }

  /**
   * The same with each list of three, such as `field: [0, 0, 1]`, as `fieldX`, `fieldY` and `fieldZ`. Where the known names
   * have a `gamma1`, a list `gamma` of any length becomes `gamma1`, `gamma2` and so on.
   */
  withComponents(known: readonly { readonly name: string }[] = []): Section {
    const entries = Object.entries(this.entries).flatMap(([key, value]) => {
      if (!Array.isArray(value) || value.length === 0) return [[key, value]];
      if (known.some(({ name }) => name === `${key}1`)) return value.map((part, n) => [`${key}${n + 1}`, part]);
      return value.length === 3 ? value.map((part, axis) => [`${key}${"XYZ"[axis]}`, part]) : [[key, value]];
    });
    return new Section(Object.fromEntries(entries), this.path, this.constants);
  }

  map<T>(read: (key: string) => T): Record<string, T> {
    return Object.fromEntries(
      Object.keys(this.entries)
        .filter((key) => this.entries[key] !== undefined)
        .map((key) => [key, read(key)]),
    );
  }

  refuse(key: string, wanted: string): never {
    throw new InputError(mustBe([key], wanted, this.entries[key]), [...this.path, key]);
  }

  /** @param unit The key's own unit, or "1", in a case that has physical units. */
  profile(key: string, variables: readonly string[], unit?: string): Profile {
    const value = this.entries[key];
    if (typeof value === "number") return value;
    if (typeof value !== "string") this.refuse(key, "a number or a formula");
    try {
      const constants = { ...(unit && unitValues(unit)), ...this.constants };
      const formula = parseFormula(value, [...variables, ...Object.keys(constants)]);
      if (unit && !variablesOf(formula).some((name) => name in this.constants)) checkUnits(formula, unit);
      return toProfile(formula, constants);
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.message, [...this.path, key]) : error;
    }
  }

  number(key: string, unit?: string): number | undefined {
    if (this.entries[key] === undefined) return undefined;
    const value = this.profile(key, [], unit) as number;
    return Number.isFinite(value) ? value : this.refuse(key, "a finite number");
  }

  positive(key: string, unit?: string): number | undefined {
    const value = this.number(key, unit);
    return value === undefined || value > 0 ? value : this.refuse(key, "above 0");
  }

  whole(key: string, least: number): number | undefined {
    const value = this.number(key);
    return value === undefined || (Number.isSafeInteger(value) && value >= least)
      ? value
      : this.refuse(key, `a whole number from ${least} up`);
  }
}
