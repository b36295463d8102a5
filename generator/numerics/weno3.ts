/** Third-order WENO reconstruction, the case r = 2 of Jiang and Shu 1996. */
import { memoised } from "../algebra/lists.js";
import { Rational } from "../algebra/rational.js";
import { add, div, dot, fact, mul, named, square, sub, sum } from "../ir/build.js";
import type { Constant, Expr } from "../ir/expression.js";
import { cardinal } from "./weno.js";

/** As in the scheme of fifth order, this is the default ε over the square of the value, and the least ε. */
const [RELATIVE_ROUGHNESS, SMALLEST_ROUGHNESS] = [1e-8, 1e-300];

/** The two lines add up to the parabola. Each has one outer cell to itself, which settles its weight. */
const linearWeights = memoised((): Constant[] =>
  [0, 1].map((r) => {
    const [parabola, line] = [cardinal(-1, 3)[2 * r], cardinal(r - 1, 2)[r]].map((polynomial) =>
      polynomial.substitute("x", Rational.of(1, 2)).toRational(),
    );
    return fact(`weno3.weight[${r}]`, `the linear weight of stencil ${r}`, "Jiang and Shu 1996", parabola.div(line));
  }),
);

/** The value at the face between the middle one of three cells and the last. */
export function weno3(cells: readonly Expr[], negligible: Expr = mul(RELATIVE_ROUGHNESS, square(cells[1]))): Expr {
  const jumps = [0, 1].map((k) => named(`jump${k}`, sub(cells[k + 1], cells[k])));
  const roughness = jumps.map((jump, r) => named(`roughness${r}`, add(negligible, SMALLEST_ROUGHNESS, square(jump))));
  // weight / roughness² over a common denominator, scaled so that nothing underflows.
  const scale = named("scale", div(1, sum(roughness)));
  const weights = linearWeights().map((weight, r) =>
    named(`weight${r}`, mul(weight, square(mul(scale, roughness[1 - r])))),
  );
  return add(cells[1], mul(0.5, div(dot(weights, jumps), sum(weights))));
}
