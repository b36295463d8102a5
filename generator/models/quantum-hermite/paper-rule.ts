/**
 * The paper's polylogarithms, Eqs. 4.18 to 4.23: a Gauss-Hermite rule whose width depends on y. The power in its
 * integrand is |x|^(2s-1), where the paper prints that of 3 dimensions.
 */
import { square } from "../../ir/build.js";
import { Row } from "../../ir/control.js";
import type { Expr } from "../../ir/expression.js";
import { gammaAt, halfPower } from "../../ir/constants.js";
import { equations, formula } from "../../notation/graph.js";
import { ordinates } from "../../numerics/ordinates.js";
import type { Functions, QuantumStatistics } from "../../numerics/polylog.js";
import { SOURCE } from "./options.js";

const RULE_POINTS = 70;

export const paperRule = (): ReturnType<typeof ordinates> =>
  ordinates("rule", `${SOURCE}, Eq. 4.19`, "gauss-hermite", RULE_POINTS, 1);

export function paperFunctions(statistics: QuantumStatistics, alpha: Expr): Functions {
  const row = new Row("node", paperRule().slice(RULE_POINTS / 2), true);
  const node = row.constant("rule.nodes", (ordinate) => ordinate.node);
  const weight = row.constant("rule.weights", (ordinate) => ordinate.weight);
  const rule = equations({ alpha, node, weight, isBose: statistics === "bose" })`
    z     = exp(alpha)
    y     = isBose ? z : -z
    beta  = isBose ? 2 - 1.8 y : 1 + exp(y)
    width = sqrt(beta / 2)
    x     = width node
    term  = weight / (exp(x^2) - y)`;
  return (s) => {
    const power = halfPower(square(rule.x), s - 0.5, rule.x);
    return formula(rule, { row, power, s, gammaAt })`2 / gammaAt(s) * (z width) row.sum(term power)`;
  };
}
