/**
 * The paper's polylogarithms, Eqs. 4.18 to 4.23: a Gauss-Hermite rule whose width depends on y. The power in its
 * integrand is |x|^(2s-1), where the paper prints that of 3 dimensions.
 */
import { add, div, mul, named, neg, sqrt, square, sub } from "../../ir/build.js";
import { Row } from "../../ir/control.js";
import type { Expr } from "../../ir/expression.js";
import { gammaAt, halfPower } from "../../ir/constants.js";
import { exp } from "../../ir/elementary.js";
import { ordinates } from "../../numerics/ordinates.js";
import type { Functions, QuantumStatistics } from "../../numerics/polylog.js";
import { SOURCE } from "./options.js";

const RULE_POINTS = 70;

export const paperRule = (): ReturnType<typeof ordinates> =>
  ordinates("rule", `${SOURCE}, Eq. 4.19`, "gauss-hermite", RULE_POINTS, 1);

export function paperFunctions(statistics: QuantumStatistics, alpha: Expr): Functions {
  const z = named("z", exp(alpha));
  const y = statistics === "bose" ? z : neg(z);
  const beta = named("beta", statistics === "bose" ? sub(2, mul(1.8, y)) : add(1, exp(y)));
  const row = new Row("node", paperRule().slice(RULE_POINTS / 2), true);
  const width = named("width", sqrt(div(beta, 2)));
  const x = named(
    "reduced",
    mul(
      width,
      row.constant("rule.nodes", ({ node }) => node),
    ),
  );
  const term = named(
    "term",
    div(
      row.constant("rule.weights", ({ weight }) => weight),
      sub(exp(square(x)), y),
    ),
  );
  return (s) => mul(div(2, gammaAt(s)), mul(z, width), row.sum(mul(term, halfPower(square(x), s - 0.5, x))));
}
