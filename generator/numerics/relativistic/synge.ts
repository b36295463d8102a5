/**
 * Synge's gas of classical particles, whose enthalpy is h = K₃/K₂ at 1/θ. Each of its two functions is one quotient of
 * polynomials for all θ ≥ 0, which takes no table, no branch and no exponential. All coefficients come out positive, so there
 * is no pole, and nothing cancels.
 */
import { memoised, range } from "../../algebra/lists.js";
import { exp, FACT_DIGITS, type Long, pi, withDigits } from "../../algebra/long.js";
import { rationalThrough } from "../../algebra/thiele.js";
import { fact, horner, mul, withPartials } from "../../ir/build.js";
import type { Constant, Expr } from "../../ir/expression.js";
import { equations, formula } from "../../notation/graph.js";
import type { EquationOfState } from "./gas.js";

const DEGREE = 14;
/** Here both functions have reached their limits to rounding, and θ^DEGREE is still a double. */
const HOTTEST = 1e17;
/** Interpolation loses digits. */
const Fine = withDigits(FACT_DIGITS + 30);

/** Where the quotients are exact, besides 0 and ∞. They crowd towards both, since neither end has a convergent series. */
export const SYNGE_NODES: readonly number[] = range(2 * DEGREE - 1).map((j) =>
  Number((3 * Math.tan((Math.PI * (j + 1)) / (4 * DEGREE)) ** 2.5).toPrecision(3)),
);

/** exp(1/θ) K_n(1/θ) for n = 2 and 3, by the trapezoidal rule on the integral of exp((1 - cosh t)/θ) cosh nt. */
const scaledBessels = memoised((theta: number): Long[] => {
  const nepers = Math.LN10 * Fine.precision + 15;
  // The rule errs by the size of the integrand at a distance d from the axis, times exp(-2πd/step).
  const d = Math.min(1.5, Math.sqrt(2 * nepers * theta));
  const step = new Fine((2 * Math.PI * d) / (nepers + (1 - Math.cos(d)) / theta));
  const [growth, zeta] = [exp(step), Fine.div(1, theta)];
  const twiceCosh = growth.plus(Fine.div(1, growth));
  let [second, third, before, cosh] = [new Fine(0.5), new Fine(0.5), new Fine(1), twiceCosh.div(2)];
  while (cosh.lt(1 + nepers * theta)) {
    const [weight, squared] = [exp(Fine.sub(1, cosh).times(zeta)), cosh.times(cosh)];
    second = second.plus(squared.times(2).minus(1).times(weight));
    third = third.plus(squared.times(4).minus(3).times(cosh).times(weight));
    [before, cosh] = [cosh, twiceCosh.times(cosh).minus(before)];
  }
  return [second.times(step), third.times(step)];
});

interface Bounded {
  readonly meaning: string;
  /** At 0 and at ∞. */
  limits(): Long[];
  value(theta: Long, bessels: readonly Long[]): Long;
}

const FUNCTIONS: Readonly<Record<"kappa" | "partition", Bounded>> = {
  kappa: {
    meaning: "(h - 1)/theta",
    limits: () => [new Fine(2.5), new Fine(4)],
    value: (theta, [k2, k3]) => k3.div(k2).minus(1).div(theta),
  },
  partition: {
    meaning: "exp(1/theta) K2(1/theta)/sqrt(theta (1 + theta)^3)",
    limits: () => [pi(Fine).div(2).sqrt(), new Fine(2)],
    value: (theta, [k2]) => k2.div(theta.plus(1).pow(3).times(theta).sqrt()),
  },
};

const coefficientsOf = memoised((name: keyof typeof FUNCTIONS): Constant[][] => {
  const { meaning, limits, value } = FUNCTIONS[name];
  const [cold, hot] = limits();
  const quotient = rationalThrough(
    [0, ...SYNGE_NODES].map((theta) => new Fine(theta)),
    [cold, ...SYNGE_NODES.map((theta) => value(new Fine(theta), scaledBessels(theta)))],
    hot,
  );
  return (["numerator", "denominator"] as const).map((part) =>
    quotient[part].map((coefficient, k) =>
      fact(
        `synge.${name}.${part}[${k}]`,
        `the coefficient of theta^${k} in the ${part} of ${meaning}`,
        "rational interpolation of Synge 1957",
        coefficient,
      ),
    ),
  );
});

/** Its slope is stated, so that all the derivatives of a state share it. */
function interpolant(name: keyof typeof FUNCTIONS, theta: Expr): Expr {
  const [top, bottom] = coefficientsOf(name);
  const derived = (coefficients: readonly Constant[]): Expr[] => coefficients.map((c, k) => mul(k, c)).slice(1);
  const { x, value, slope } = equations({ theta, HOTTEST, horner, derived, top, bottom })`
    x       = min(theta, HOTTEST)
    inverse = 1 / horner(bottom, x)
    value   = horner(top, x) inverse
    slope   = (horner(derived(top), x) - value horner(derived(bottom), x)) inverse`;
  return withPartials(value, [{ of: x, slope }]);
}

export const syngeGas: EquationOfState = (theta) => interpolant("kappa", theta);

/** exp(1/θ) K₂(1/θ), which normalises the Maxwell-Jüttner distribution. */
export const scaledPartition = (theta: Expr): Expr =>
  formula({ theta, bounded: interpolant("partition", theta) })`bounded (1 + theta) sqrt(theta (1 + theta))`;
