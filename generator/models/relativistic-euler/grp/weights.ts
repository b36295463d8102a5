/**
 * Two stages that reach fourth order from L and its rate of change L′ (Eqs. 14 and 15):
 * u* = u + a τ L + b τ² L′, and then u + τ L + τ² (early L′ + late L′*).
 */
import { exponentialSeries } from "../../../algebra/special.js";
import type { Rational } from "../../../algebra/rational.js";
import { add, fact, named } from "../../../ir/build.js";
import type { Constant, Expr } from "../../../ir/expression.js";
import { equations, formula } from "../../../notation/graph.js";
import { rational } from "../../../notation/polynomials.js";
import type { GrpOptions } from "./options.js";

export interface Weights {
  /** a, the share of the step that the first stage takes. */
  readonly reach: Expr;
  /** b/a */
  readonly bend: Expr;
  readonly early: Expr;
  readonly late: Expr;
}

const SOURCE = "Yuan and Tang, Section 2.1";
const [, , second, third, fourth] = exponentialSeries(5);

/**
 * For a linear L the step is the series of exp if early + late = 1/2!, late a = 1/3! and late b = 1/4!. Any other L also needs
 * late a²/2 = 1/4!, but for a term of order τ. That settles a, and with it α = 2 early.
 */
export const MIDWAY: Rational = rational({ third, fourth })`2 fourth / third`;
const ALPHA: Constant = fact(
  "grp.alpha",
  "the weight alpha in a step of length 0",
  SOURCE,
  rational({ second, third, MIDWAY })`2 (second - third / MIDWAY)`,
);
const LATE_REACH: Constant = fact(
  "grp.lateReach",
  "(1 - alpha)/2 times the share of the step that the first stage takes",
  SOURCE,
  third,
);
const BEND: Constant = fact(
  "grp.bend",
  "the weight of the rate in the first stage, over that of the flux",
  SOURCE,
  fourth.div(third),
);

/** Where α depends on τ, the first stage falls within the step only below τ = 1/3. Steps are kept to this. */
export const LONGEST_STEP = 0.25;

export function weightsOf(choice: GrpOptions["alpha"], step: Expr): Weights {
  const alpha = {
    constant: ALPHA,
    rational: formula({ ALPHA, tau: step })`(ALPHA - 2 tau) / (1 - 2 tau)`,
    linear: add(ALPHA, step),
  }[choice];
  const { reach, early, late } = equations({ alpha: named("alpha", alpha), second, LATE_REACH })`
    early = alpha / 2
    late  = second - early
    reach = LATE_REACH / late`;
  return { reach, bend: BEND, early, late };
}
