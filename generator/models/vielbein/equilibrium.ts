/**
 * The equilibrium is n g₁ g₂, and each factor is the projection of a Maxwellian on the polynomials of its rule up to
 * the order N (Eqs. 4.21 to 4.25). So its moments up to that order are exact, on a half-range rule over each half.
 */
import { range } from "../../algebra/lists.js";
import { div, dot, mul, named, ONE, ZERO } from "../../ir/build.js";
import { forEach, index, type IndexLike, Scratch } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { ROOT_PI } from "../../ir/constants.js";
import { formula } from "../../notation/graph.js";
import { erf } from "../../numerics/erf.js";
import type { Momenta } from "./momenta.js";
import { positionOf, type Rule } from "./rule.js";

/** For each sign of a rule, ∫ (sign p)^s g dp over its range, up to s = N. All but the first follow by parts. */
function maxwellianMoments({ isHalfRange, signs, order }: Rule, u: Expr, T: Expr): Expr[][] {
  const speed = formula({ T })`thermalSpeed = sqrt(2 T)`;
  const [error, gaussian] = isHalfRange ? erf(div(u, speed)) : [ZERO, ZERO];
  // T g(0), which the end of a half range adds to the first moment.
  const edge = formula({ ROOT_PI, speed, gaussian })`0.5 / ROOT_PI * speed gaussian`;
  return signs.map((sign) => {
    const M = [isHalfRange ? formula({ sign, error })`0.5 + sign / 2 * error` : ONE];
    for (let s = 0; s < order; s++) {
      const byParts = s === 0 ? edge : mul(s, T, M[s - 1]);
      M.push(formula({ sign, u, M, s, byParts })`sign u M[s] + byParts`);
    }
    return M;
  });
}

/** The statement that hands g at each node to `use`. */
export function project(
  rule: Rule,
  u: Expr,
  temperature: Expr,
  use: (node: IndexLike, g: Expr) => Statement,
): Statement {
  const shares = maxwellianMoments(rule, u, temperature).map((moments) =>
    rule.powers.map((polynomial, l) => named(`share${l}`, dot(polynomial, moments))),
  );
  return forEach("k", rule.modes, (row) => {
    const modes = range(rule.order + 1).map((l) => row.constant(`${rule.name}.mode${l}`, (entries) => entries[l]));
    return rule.signs.map((sign, half) =>
      use(
        row.index((_, k) => positionOf(rule, sign, k)),
        dot(modes, shares[half]),
      ),
    );
  });
}

export interface Equilibrium {
  /** They must come before any use of `factor`. */
  readonly statements: readonly Statement[];
  factor(axis: number, node: IndexLike): Expr;
}

export function equilibriumOf({ axes: rules }: Momenta, u: readonly Expr[], temperature: Expr): Equilibrium {
  const factors = rules.map(({ ordinates }, axis) => new Scratch(`factors${"XY"[axis]}`, ordinates.length));
  return {
    statements: rules.map((rule, axis) =>
      project(rule, u[axis], temperature, (node, g) => factors[axis].store(node, g)),
    ),
    factor: (axis, node) => factors[axis].load(node),
  };
}

/** The statements that hand each population's equilibrium to `use`. That of f″ is T times that of f′ (Eq. 4.20). */
export function eachEquilibrium(
  momenta: Momenta,
  { density, u, temperature }: { density: Expr; u: readonly Expr[]; temperature: Expr },
  use: (q: IndexLike, equilibrium: Expr) => Statement[],
): Statement[] {
  const { statements, factor } = equilibriumOf(momenta, u, temperature);
  const loops = momenta.each((node) => {
    const value = named("equilibrium", mul(density, factor(1, node.along[1]), factor(0, node.along[0])));
    return [...use(node.index, value), ...use(index(node.index, momenta.size), mul(temperature, value))];
  });
  return [...statements, loops];
}
