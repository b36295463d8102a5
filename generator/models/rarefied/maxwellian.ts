/**
 * A Maxwellian at the nodes. It is a product over the axes and the levels, so it takes one exponential for each node of
 * each. Sampled factors miss their moments, and a collision would then leak. So each is multiplied by the polynomial
 * that makes its first sums exact, which is 1 where the rule is exact already.
 */
import { range } from "../../algebra/lists.js";
import { div, horner, max, mul, named, neg, type Operand, pow, sqrt, square } from "../../ir/build.js";
import { forEach, index, type IndexLike, Row, Scratch } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { ROOT_PI } from "../../ir/constants.js";
import { exp } from "../../ir/elementary.js";
import { formula } from "../../notation/graph.js";
import { solveInOrder } from "../../numerics/linear.js";
import type { Ordinate } from "../../numerics/ordinates.js";
import type { RarefiedOptions } from "./options.js";
import { gaussianMoment } from "./reduction.js";

/** exp(-energy(w)) along one axis, with w a function of the node. */
export interface Profile {
  readonly name: string;
  readonly rule: readonly Ordinate[];
  scaled(node: Expr): Expr;
  energy(w: Expr): Expr;
  /** Its integral, and the exact mean of w^k. */
  readonly norm: Expr;
  moment(k: number): Operand;
  /** The highest moment that is made exact. */
  readonly degree: number;
}

export interface Factor {
  /** They come before any use of the rest. */
  readonly statements: readonly Statement[];
  /** How far the plain sum of w^k is from the exact one, as a share of it. */
  miss(k: number): Expr;
  /** The profile at unit norm, times w^power. */
  at(power: number, node: IndexLike): Expr;
}

export function factorOf({ equilibrium }: RarefiedOptions, profile: Profile, highestPower: number): Factor {
  const { name, rule, scaled, energy, norm, moment, degree } = profile;
  const bell = new Scratch(`${name}Bell`, rule.length);
  const fitted = new Scratch(name, (highestPower + 1) * rule.length);
  const position = (row: Row<Ordinate>): IndexLike => row.index((_, k) => k);
  const wOf = (row: Row<Ordinate>): Expr => named("w", scaled(row.constant("nodes", ({ node }) => node)));

  const row = new Row("k", rule, true);
  const weighted = mul(
    row.constant("weights", ({ weight }) => weight),
    bell.load(position(row)),
  );
  const sums = range(2 * degree + 1).map((k) => named(`sum${k}`, row.sum(mul(weighted, pow(wOf(row), k)))));
  const orders = range(degree + 1);
  const polynomials = range(highestPower + 1).map((power) =>
    equilibrium === "sampled"
      ? [...Array<Operand>(power).fill(0), div(1, norm)]
      : solveInOrder(
          orders.map((m) => orders.map((k) => sums[m + k])),
          orders.map((m) => mul(moment(power + m))),
        ),
  );
  const sample = (at: Row<Ordinate>): Statement[] => [bell.store(position(at), exp(neg(energy(wOf(at)))))];
  const fit = (at: Row<Ordinate>): Statement[] =>
    polynomials.map((polynomial, power) =>
      fitted.store(index(position(at), power * rule.length), mul(bell.load(position(at)), horner(polynomial, wOf(at)))),
    );
  return {
    statements: [forEach("k", rule, sample, true), forEach("k", rule, fit, true)],
    miss: (k) => formula({ sums, moment, norm, k })`abs(sums[k] / (moment(k) norm) - 1)`,
    at: (power, node) => fitted.load(index(node, power * rule.length)),
  };
}

export interface Maxwellian {
  readonly statements: readonly Statement[];
  readonly temperature: Expr;
  /** The share of its density or pressure that the plain sums miss. */
  readonly miss: Expr;
  /** One for each axis. */
  readonly factors: readonly Factor[];
}

export function maxwellian(
  options: RarefiedOptions,
  name: string,
  rules: readonly (readonly Ordinate[])[],
  u: readonly Expr[],
  temperature: Expr,
  highestPower: number = 0,
): Maxwellian {
  const width = named("width", sqrt(temperature));
  const degree = options.collision === "shakhov" ? 3 : 2;
  const gaussian = { energy: square, norm: mul(ROOT_PI, width), moment: gaussianMoment, degree };
  const factors = rules.map((rule, axis) => {
    const scaled = (v: Expr): Expr => formula({ v, u: u[axis], width })`(v - u) (1 / width)`;
    return factorOf(options, { ...gaussian, name: name + "XY"[axis], rule, scaled }, highestPower);
  });
  return {
    statements: factors.flatMap(({ statements }) => statements),
    temperature,
    miss: max(...factors.flatMap(({ miss }) => [miss(0), miss(2)])),
    factors,
  };
}
