/** Third-order WENO reconstruction, the case r = 2 of Jiang and Shu 1996. */
import { memoised } from "../algebra/lists.js";
import { Rational } from "../algebra/rational.js";
import { fact, mul, named, square, sub } from "../ir/build.js";
import type { Constant, Expr } from "../ir/expression.js";
import { formula } from "../notation/graph.js";
import { cardinal, RELATIVE_ROUGHNESS, SMALLEST_ROUGHNESS } from "./weno.js";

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
  // The weights are taken over a common denominator, and scaled so that nothing underflows.
  return formula({ cells, jumps, negligible, linear: linearWeights(), SMALLEST_ROUGHNESS })`
    roughness[r] = negligible + SMALLEST_ROUGHNESS + jumps[r]^2
    scale        = 1 / sum(roughness)
    weight0      = linear[0] (scale roughness[1])^2
    weight1      = linear[1] (scale roughness[0])^2
    cells[1] + sum(weight0 jumps[0], weight1 jumps[1]) / sum(weight0, weight1) / 2`;
}
