/** Every function that users' formulas have, as graphs. */
import { range } from "../algebra/lists.js";
import { Rational } from "../algebra/rational.js";
import { div, horner, neg, ONE, withPartials } from "../ir/build.js";
import { PI } from "../ir/constants.js";
import type { Expr } from "../ir/expression.js";
import type { Algebra } from "../notation/evaluation.js";
import { formula, vector } from "../notation/graph.js";
import { USER_RULES } from "../notation/user-formulas.js";
import { circle } from "./circle.js";
import { erf } from "./erf.js";

/** The connection of a map needs two derivatives. */
const DERIVATIVES = 2;
/** After three halvings a tangent is below 0.1, and the first term that is dropped below 1e-17. */
const [HALVINGS, ARCTANGENT_TERMS] = [3, 8];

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

function atan2(y: Expr, x: Expr): Expr {
  const halved = (t: Expr): Expr => formula({ t })`t / (1 + sqrt(1 + t^2))`;
  // The tangent of half the angle to the nearer end of the x axis.
  const half = formula({ x, y })`y / (abs(x) + sqrt(x^2 + y^2) + 1e-300)`;
  const series = range(ARCTANGENT_TERMS).map((j) => Rational.of((-1) ** j, 2 * j + 1));
  const angle = formula({ x, y, t: range(HALVINGS).reduce(halved, half), horner, series, HALVINGS })`
    near = 2^(HALVINGS + 1) t horner(series, t^2)
    x < 0 ? (y < 0 ? -pi : pi) - near : near`;
  const [byY, byX] = vector({ x, y, sides: [x, neg(y)] })`sides[i] / (x^2 + y^2)`;
  return withPartials(angle, [
    { of: y, slope: byY },
    { of: x, slope: byX },
  ]);
}

export const FUNCTIONS: Algebra<Expr>["rules"] = {
  ...USER_RULES,
  sin: (a) => wave(a, 3),
  cos: (a) => wave(a, 0),
  tan: (a) => div(wave(a, 3), wave(a, 0)),
  atan2,
  atan: (a) => atan2(a, ONE),
  asin: (a) => formula({ a, atan2 })`atan2(a, sqrt((1 - a) (1 + a)))`,
  acos: (a) => formula({ a, atan2 })`atan2(sqrt((1 - a) (1 + a)), a)`,
  acosh: (a) => formula({ a })`log(a + sqrt(a^2 - 1))`,
  log10: (a) => formula({ a })`log(a) / log(10)`,
  cbrt: (a) => formula({ a })`abs(a) < 1e-300 ? 0 : (a < 0 ? -1 : 1) exp(log(abs(a)) / 3)`,
  erf: (a) => withPartials(erf(a)[0], [{ of: a, slope: formula({ a })`2 exp(-a^2) / sqrt(pi)` }]),
  ceil: (a) => formula({ a })`-floor(-a)`,
  round: (a) => formula({ a })`floor(a + 0.5)`,
  mod: (a, b) => formula({ a, b })`a - b floor(a / b)`,
};
