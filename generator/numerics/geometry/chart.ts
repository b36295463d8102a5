/** A coordinate map as a graph, from which its derivatives follow. */
import { AXIS_NAMES } from "../../../runtime/slab.js";
import { type Formula, variablesOf } from "../../algebra/formula.js";
import { toProfile } from "../../algebra/formula-double.js";
import { range } from "../../algebra/lists.js";
import {
  abs,
  add,
  div,
  dot,
  exact,
  less,
  lessEqual,
  max,
  min,
  mul,
  named,
  neg,
  ONE,
  pow,
  select,
  sqrt,
  square,
  sub,
  withPartials,
  ZERO,
} from "../../ir/build.js";
import { linearise } from "../../ir/differentiate.js";
import type { Expr } from "../../ir/expression.js";
import { vanishes } from "../../ir/vanishes.js";
import { circle } from "../circle.js";
import { PI } from "../../ir/constants.js";
import { exp, expm1, log } from "../../ir/elementary.js";
import { GRID_NAMES, type MAP_OPERATORS, parseMap } from "./map.js";

/** The connection needs two derivatives of a map. */
const DERIVATIVES = 2;

/** The cosine of x, `quarters` of a turn later. Its derivatives are the same two nodes, so that their products can cancel. */
function wave(x: Expr, quarters: number): Expr {
  const [cosine, sine] = circle(div(x, PI));
  const phase = (n: number, depth: number): Expr =>
    withPartials(
      [cosine, neg(sine), neg(cosine), sine][n % 4],
      depth > 0 ? [{ of: x, slope: phase(n + 1, depth - 1) }] : [],
    );
  return phase(quarters, DERIVATIVES);
}

/** Conditions are numbers, as they are in every other formula. */
const holds = (a: Expr): Expr => less(0, abs(a));
const truth = (condition: Expr): Expr => select(condition, ONE, ZERO);
const sinh = (a: Expr): Expr => mul(0.5, sub(expm1(a), expm1(neg(a))));
const odd = (a: Expr, of: (size: Expr) => Expr): Expr => mul(select(less(a, 0), -1, 1), of(abs(a)));

const RULES: Readonly<Record<(typeof MAP_OPERATORS)[number], (a: Expr, b: Expr, c: Expr) => Expr>> = {
  "+": (a, b) => add(a, b),
  "-": sub,
  "*": (a, b) => mul(a, b),
  "/": div,
  pow: (a, b) =>
    b.kind === "constant" && b.value.isInteger() && b.value.abs().lte(64)
      ? pow(a, b.value.toNumber())
      : select(holds(a), exp(mul(b, log(a))), 0),
  sqrt,
  hypot: (a, b) => sqrt(add(square(a), square(b))),
  exp,
  log,
  ln: log,
  abs,
  sign: (a) => sub(truth(less(0, a)), truth(less(a, 0))),
  min: (a, b) => min(a, b),
  max: (a, b) => max(a, b),
  sin: (a) => wave(a, 3),
  cos: (a) => wave(a, 0),
  tan: (a) => div(wave(a, 3), wave(a, 0)),
  sinh,
  cosh: (a) => mul(0.5, add(exp(a), exp(neg(a)))),
  tanh: (a) => odd(a, (size) => div(neg(expm1(mul(-2, size))), add(2, expm1(mul(-2, size))))),
  asinh: (a) => odd(a, (size) => log(add(size, sqrt(add(square(size), 1))))),
  atanh: (a) => mul(0.5, log(div(add(1, a), sub(1, a)))),
  "<": (a, b) => truth(less(a, b)),
  "<=": (a, b) => truth(lessEqual(a, b)),
  ">": (a, b) => truth(less(b, a)),
  ">=": (a, b) => truth(lessEqual(b, a)),
  "==": (a, b) => sub(1, truth(holds(sub(a, b)))),
  "!=": (a, b) => truth(holds(sub(a, b))),
  and: (a, b) => select(holds(a), truth(holds(b)), ZERO),
  or: (a, b) => select(holds(a), ONE, truth(holds(b))),
  not: (a) => sub(1, truth(holds(a))),
  if: (a, b, c) => select(holds(a), b, c),
};

export function determinant(rows: readonly (readonly Expr[])[]): Expr {
  return rows.length === 0 ? ONE : dot(rows[0], cofactors(rows, 0));
}

/** The vector that is normal to all rows but one, and as long as the area that they span. */
export function cofactors(rows: readonly (readonly Expr[])[], without: number): Expr[] {
  const others = rows.toSpliced(without, 1);
  return range(rows.length).map((column) =>
    mul((-1) ** (without + column), determinant(others.map((row) => row.toSpliced(column, 1)))),
  );
}

export class Chart {
  /** Those of the map, or of the grid if it has more. */
  readonly dimensions: number;

  constructor(
    private readonly text: string,
    axes: number,
  ) {
    this.dimensions = Math.max(axes, parseMap(text).dimensions);
  }

  /** x, y and z at a place on the grid. Coordinates that are not given are 0. */
  position(place: readonly Expr[]): Expr[] {
    const { definitions, constants } = parseMap(this.text);
    const values = new Map(GRID_NAMES.map((name, axis) => [name, place[axis] ?? ZERO]));
    const constantOf = (formula: Formula): number | undefined =>
      variablesOf(formula).every((name) => Object.hasOwn(constants, name))
        ? (toProfile(formula, constants) as number)
        : undefined;
    const visit = (formula: Formula): Expr => {
      const constant = constantOf(formula);
      // A constant that is no number is left for the kernels to find, since its branch may never be taken.
      if (constant !== undefined) return Number.isFinite(constant) ? exact(constant) : log(ZERO);
      if (formula.kind !== "apply") return values.get((formula as Extract<Formula, { name: string }>).name) as Expr;
      const [first, ...branches] = formula.operands;
      if (formula.operator === "if" && constantOf(first) !== undefined)
        return visit(branches[constantOf(first) ? 0 : 1]);
      const [a, b, c] = formula.operands.map(visit);
      return RULES[formula.operator as keyof typeof RULES](a, b, c);
    };
    for (const [name, formula] of definitions) if (!Object.hasOwn(constants, name)) values.set(name, visit(formula));
    return range(this.dimensions).map((axis) =>
      named(`at${"XYZ"[axis]}`, values.get(AXIS_NAMES[axis]) ?? place[axis] ?? ZERO),
    );
  }

  /** tangents[k][i] is ∂x_i/∂ξ_k. Those that vanish everywhere are ZERO. */
  tangents(place: readonly Expr[]): Expr[][] {
    const { jacobian } = linearise(
      (at) => this.position(at),
      range(this.dimensions).map((axis) => place[axis] ?? ZERO),
    );
    return range(this.dimensions).map((k) => jacobian.map((row) => unlessVanishing(row[k])));
  }

  /** g_kl */
  metric(place: readonly Expr[]): Expr[][] {
    const tangents = this.tangents(place);
    return tangents.map((a) => tangents.map((b) => unlessVanishing(dot(a, b))));
  }
}

export const unlessVanishing = (value: Expr): Expr => (vanishes(value) ? ZERO : value);
