/** Hands out the derived facts, records checks, and notes which facts each check has read. */
import { parseFormula } from "../algebra/formula.js";
import { evaluateLong } from "../algebra/formula-long.js";
import { remember } from "../algebra/lists.js";
import { FACT_DIGITS, type Long, type Precision, withDigits, Working } from "../algebra/long.js";
import type { Fact } from "../ir/expression.js";
import type { AuditedFormula, Check, Identity } from "./report.js";

/** The audit's own arithmetic is longer than the generator's, so that a residual is the generator's error. */
export const Wide: Precision = withDigits(Working.precision + 15);
const TOLERANCE: number = 10 ** (2 - FACT_DIGITS);

type Numeric = Long | number;
export type Pair = readonly [found: Numeric, expected: Numeric];
export type Point = Readonly<Record<string, Long>>;

/** Where formulas are tried, and other names that users may have for the variables. */
export interface Variables {
  readonly points: readonly Point[];
  readonly aliases?: Readonly<Record<string, string>>;
}

export type FormulaFact = Omit<AuditedFormula, "variables"> & Variables;

/** The largest relative difference. A value that is 0, or nearly so beside the others, is measured against those. */
export function discrepancy(pairs: readonly Pair[], floor: number = 1e-8): number {
  const largest = pairs.reduce((most, [, expected]) => Wide.max(most, Wide.abs(expected)), new Wide(0));
  const smallest = largest.isZero() ? 1 : largest.times(floor);
  const errors = pairs.map(([found, expected]) =>
    Wide.sub(found, expected)
      .abs()
      .div(Wide.max(smallest, Wide.abs(expected)))
      .toNumber(),
  );
  return errors.length > 0 ? errors.reduce((a, b) => Math.max(a, b)) : NaN;
}

export class Auditor {
  /** @internal */
  readonly checks: Check[] = [];
  /** @internal */
  readonly formulaFacts: Map<string, FormulaFact> = new Map();
  /** @internal */
  readonly identities: Identity[] = [];
  /** @internal */
  readonly enclosures: Map<string, readonly [string, string]> = new Map();
  /** @internal The checks that have read each fact. */
  readonly readers: Map<string, Set<string>> = new Map();
  private readonly facts: ReadonlyMap<string, Fact>;
  private readonly results: Map<Point, Map<string, Long>> = new Map();
  private current: string | undefined;

  /** @internal */
  constructor(facts: readonly Fact[]) {
    this.facts = new Map(facts.map((fact) => [fact.id, fact]));
  }

  has(id: string): boolean {
    return this.facts.has(id);
  }

  ids(pattern: RegExp = /^/): string[] {
    return [...this.facts.keys()].filter((id) => pattern.test(id));
  }

  /** @param otherwise The value of a fact that no kernel has kept, such as a coefficient that is 0. */
  value(id: string, otherwise?: number): Long {
    const value = this.facts.get(id)?.value ?? otherwise;
    if (value === undefined) throw new Error(`the audit asks for ${id}, which the derivation does not have`);
    if (this.current) remember(this.readers, id, () => new Set()).add(this.current);
    return new Wide(value);
  }

  /** Records a residual that must be at most `tolerance`, or with `mustExceed` above it, and returns it. */
  check(id: string, statement: string, tolerance: number, measure: () => number, mustExceed: boolean = false): number {
    this.current = id;
    const residual = measure();
    this.current = undefined;
    const passed = mustExceed ? residual > tolerance : residual <= tolerance;
    const shown = Number.isFinite(residual) ? Number(residual.toPrecision(3)) : null;
    this.checks.push({ id, passed, residual: shown, tolerance, ...(mustExceed && { mustExceed }), statement });
    return residual;
  }

  /** Checks that pairs of numbers agree to all but the last two of the facts' digits. */
  equal(id: string, statement: string, pairs: () => readonly Pair[], floor?: number): number {
    return this.check(id, statement, TOLERANCE, () => discrepancy(pairs(), floor));
  }

  /** Lists an identity, and checks that its sides differ in no term. */
  identity(identity: Identity, differingTerms: () => number): void {
    this.identities.push(identity);
    this.check(identity.id, `exactly, term by term: ${identity.meaning}`, 0, differingTerms);
  }

  /** Lists formulas, so that claims can be made of them, and checks each at every point. */
  formulas(
    id: string,
    statement: string,
    variables: Variables,
    entries: readonly (Omit<AuditedFormula, "variables"> & { expected(point: Point, n: number): Numeric })[],
  ): void {
    for (const { id: name, form, meaning, source } of entries)
      this.formulaFacts.set(name, { id: name, form, meaning, source, ...variables });
    this.equal(id, statement, () =>
      entries.flatMap((entry) =>
        variables.points.map((point, n): Pair => [this.formulaAt(entry.id, point), entry.expected(point, n)]),
      ),
    );
  }

  /** The value of a formula in the variables, the facts and the other formulas. */
  evaluate(text: string, point: Point = {}, aliases: Variables["aliases"] = {}): Long {
    const isKnown = (name: string): boolean =>
      Object.hasOwn(point, name) || Object.hasOwn(aliases, name) || this.has(name) || this.isFormulaAt(name, point);
    const names = {
      includes: isKnown,
      list: () => [...Object.keys(point), ...this.ids(), ...this.formulaFacts.keys()].filter(isKnown),
    };
    const valueOf = (name: string): Long => {
      if (Object.hasOwn(aliases, name)) return point[aliases[name]];
      return Object.hasOwn(point, name) ? point[name] : this.has(name) ? this.value(name) : this.formulaAt(name, point);
    };
    return evaluateLong(parseFormula(text, names, true), valueOf, Wide);
  }

  /** @internal */
  formulaAt(id: string, point: Point): Long {
    const known = remember(this.results, point, () => new Map());
    return remember(known, id, () => this.evaluate((this.formulaFacts.get(id) as FormulaFact).form, point));
  }

  private isFormulaAt(id: string, point: Point): boolean {
    return this.formulaFacts.get(id)?.points.includes(point) ?? false;
  }
}
