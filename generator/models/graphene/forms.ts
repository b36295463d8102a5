/** The coefficients of Eq. 8 as formulas: a^(nk) = t^(n) Σ_j F^(k)[j] I_j θ^(j+1) B_j(n) / (4π Γ_F^(k)). */
import { memoised, range } from "../../algebra/lists.js";
import { Polynomial, quotientText } from "../../algebra/polynomial.js";
import { factorial } from "../../algebra/rational.js";
import { polynomial } from "../../notation/polynomials.js";
import { closedMoment } from "./basis.js";

const [GAMMA, THETA] = ["gamma", "theta"].map(Polynomial.symbol);

/** B_j(n), the average of cos(nφ)/(γ - w cos φ)^(j+1) over (w/(γ + 1))^n, by the recurrence of Legendre's functions. */
export const boostPolynomial: (n: number, j: number) => Polynomial = memoised((n: number, j: number) =>
  j < 2
    ? GAMMA.plus(n).pow(j)
    : polynomial({ gamma: GAMMA, n, j, last: boostPolynomial(n, j - 1), before: boostPolynomial(n, j - 2) })`
        ((2 j - 1) gamma last + (n^2 - (j - 1)^2) / (j - 1) * before) / j`,
);

function tensor(n: number): string {
  if (n === 2) return "4/(gamma + 1)^2*(gamma^2*(ui*uj - delta/2) + delta/2)*";
  return ["", "2*gamma*ui/(gamma + 1)*"][n] ?? `2*(gamma*u/(gamma + 1))^${n}*`;
}

const text = (polynomial: Polynomial): string => quotientText(polynomial, Polynomial.one);

/** The sum up to k = 2 without doping, gathered by the abbreviations of Appendix B so that it compares with the paper. */
function abbreviated(n: number, k: number): string {
  const [first, second] = [1, 2].map((j) => THETA.pow(j).times(boostPolynomial(n, j)));
  const factors = [first.minus(1), second.minus(first).times(2), second.minus(1).times(2)].map(text);
  return [
    "theta",
    `alpha1*theta*(${factors[0]})`,
    `alpha2*theta*(${factors.map((factor, i) => `beta2${i + 1}*(${factor})`).join(" + ")})`,
  ][k];
}

export function coefficientForm(n: number, k: number, doped: boolean): string {
  if (!doped && k <= 2) return tensor(n) + abbreviated(n, k);
  const terms = range(k + 1).map((j) => {
    const integral = doped
      ? Polynomial.symbol(`polylog(${j + 1}, -exp(doping))`).times(factorial(j).neg())
      : closedMoment(j);
    const factor = integral.times(THETA.pow(j + 1)).times(j < k ? Polynomial.symbol(`c${k}${j}`).times(-1) : 1);
    return `${text(factor)}${j > 0 ? `*(${text(boostPolynomial(n, j))})` : ""}`;
  });
  return `${tensor(n)}(${terms.reverse().join(" + ").replaceAll("+ -", "- ")})/(4*pi*gammaF[${k}])`;
}
