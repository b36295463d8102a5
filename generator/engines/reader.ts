/**
 * A system's formulas as graphs. What depends on the momentum alone is worked out beforehand, for each node. A product is regrouped so
 * that its loop over nodes is left with one table entry, one factor of the cell's, and what depends on both.
 */
import { AXIS_NAMES } from "../../runtime/slab.js";
import { evaluateLong } from "../algebra/formula-long.js";
import { combined, isIntegral, MOMENTA, namesIn, NODAL, numeral } from "../algebra/formula-trees.js";
import type { Formula } from "../algebra/formula.js";
import { remember } from "../algebra/lists.js";
import type { Long } from "../algebra/long-float.js";
import { Working } from "../algebra/long.js";
import { abs, div, exact, isFinite, isZero, less, mul, named, ONE, parameter, select, ZERO } from "../ir/build.js";
import { demand, load } from "../ir/control.js";
import { heldExp, log } from "../ir/elementary.js";
import type { Constant, Expr, Statement } from "../ir/expression.js";
import { GRAPH } from "../notation/graph.js";
import { FUNCTIONS } from "../numerics/functions.js";
import { fieldOf, type System } from "./system.js";

export interface Context {
  /** The variables that are not the cell's own place, time or parameters. */
  readonly values: Readonly<Record<string, Expr>>;
  /** The value at the present node of a formula in the momentum. */
  entry?(formula: Formula): Expr;
  integral?(integrand: Formula): Expr;
}

type Application = Extract<Formula, { kind: "apply" }>;

const MOST_FACTORS = 64;
/** Far out, a Fermi or Bose function divides by an exponential. If that overflowed, its slope would be 0 times infinity. */
const LARGEST_EXPONENT = 600;
const COMPARISONS = ["<", "<=", ">", ">="];

export const isNodal = (formula: Formula): boolean => namesIn(formula).some((name) => NODAL.includes(name));
export const isOfMomentum = (formula: Formula): boolean => namesIn(formula).every((name) => MOMENTA.includes(name));

/** One with few digits stays an exact fraction, so that a power can be told by it. */
export function constantOf(value: Long): Constant {
  const double = value.toNumber();
  return value.eq(double) ? exact(double) : { kind: "constant", value: value.toSignificantDigits(24) };
}

export class Reader {
  private readonly known: Map<Formula, Expr> = new Map();

  constructor(
    private readonly system: Pick<System, "names" | "parameters">,
    private readonly varying: readonly string[],
    private readonly context: Context,
  ) {}

  value(formula: Formula): Expr {
    return remember(this.known, formula, () => {
      const [value, name] = [this.unnamed(formula), this.system.names.get(formula)];
      return name && value.kind !== "constant" ? named(name, value) : value;
    });
  }

  holds(formula: Formula): Expr {
    const { operator = "", operands = [] } = formula.kind === "apply" ? formula : {};
    if (COMPARISONS.includes(operator)) return GRAPH.rules[operator](...operands.map((part) => this.value(part)));
    if (["and", "or", "not"].includes(operator))
      return GRAPH.rules[operator](...operands.map((part) => this.holds(part)));
    return less(0, abs(this.value(formula)));
  }

  private unnamed(formula: Formula): Expr {
    if (namesIn(formula).length === 0) {
      const value = evaluateLong(formula, {}, Working);
      // A constant that is no number is left for the kernels to find, since its branch may never be taken.
      if (value.isNaN()) return log(ZERO);
      return Number.isFinite(value.toNumber()) ? constantOf(value) : exact(value.s * Number.MAX_VALUE);
    }
    if (this.context.entry && isOfMomentum(formula)) return this.context.entry(formula);
    return formula.kind === "apply" ? this.applied(formula) : this.variable(namesIn(formula)[0]);
  }

  private variable(name: string): Expr {
    const axis = AXIS_NAMES.findIndex((own) => own === name);
    if (Object.hasOwn(this.context.values, name)) return this.context.values[name];
    if (axis >= 0) return named(name, load("centre", axis));
    if (this.varying.includes(name)) return named(name, load(fieldOf(this.system, name), 0));
    return parameter(name === "t" ? "time" : name);
  }

  private applied(whole: Application): Expr {
    const { operator, operands } = whole;
    if (isIntegral(whole)) return (this.context.integral as (integrand: Formula) => Expr)(operands[0]);
    if (operator === "if") return select(this.holds(operands[0]), this.value(operands[1]), this.value(operands[2]));
    if ((operator === "*" || operator === "/") && this.context.entry && isNodal(whole)) return this.product(whole);
    const [a, b] = operands.map((operand) => this.value(operand));
    if (operator === "exp" && isNodal(whole)) return heldExp(a, LARGEST_EXPONENT);
    if (operator === "pow" && b.kind === "constant" && b.value.times(2).isInteger() && b.value.abs().lte(64))
      return GRAPH.rules.pow(a, b);
    if (operator === "/" && isZero(b)) return div(a, mul(0.5, log(ONE)));
    return FUNCTIONS[operator](a, ...(b ? [b] : []));
  }

  private product(whole: Formula): Expr {
    const factors: [factor: Formula, divides: boolean][] = [[whole, false]];
    for (let n = 0; n < factors.length && factors.length < MOST_FACTORS;) {
      const [part, divides] = factors[n];
      if (part.kind === "apply" && ["*", "/"].includes(part.operator) && isNodal(part) && !isOfMomentum(part))
        factors.splice(n, 1, [part.operands[0], divides], [part.operands[1], divides !== (part.operator === "/")]);
      else n++;
    }
    const together = (wanted: (part: Formula) => boolean): Expr =>
      this.value(
        factors.reduce(
          (all, [part, divides]) => (wanted(part) ? combined(divides ? "/" : "*", all, part) : all),
          numeral(1),
        ),
      );
    const mixed = (dividing: boolean): Expr[] =>
      factors.flatMap(([part, divides]) =>
        isNodal(part) && !isOfMomentum(part) && divides === dividing ? this.value(part) : [],
      );
    const ofNode = together((part) => isNodal(part) && isOfMomentum(part));
    const above = mul(
      ofNode,
      together((part) => !isNodal(part)),
      ...mixed(false),
    );
    return mixed(true).reduce<Expr>(div, above);
  }
}

/** Refuses outputs that are no numbers. */
export const finiteOutputs = (values: Readonly<Record<string, Expr>>, advice: string): Statement[] =>
  Object.entries(values).map(([name, value]) => demand(isFinite(value), name, `is not a finite number${advice}`));
