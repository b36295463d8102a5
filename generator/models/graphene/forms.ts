/** The coefficients of Eq. 8 as formulas: a^(nk) = t^(n) Σ_j F^(k)[j] I_j θ^(j+1) B_j(n) / (4π Γ_F^(k)). */
import { range } from "../../algebra/lists.js";
import { Polynomial, quotientText } from "../../algebra/polynomial.js";
import { factorial } from "../../algebra/rational.js";
import { closedMoment } from "./basis.js";

/** B_j(n), the average of cos(nφ)/(γ - w cos φ)^(j+1) over (w/(γ + 1))^n, by the recurrence of Legendre's functions. */
function boostPolynomial(n: number, j: number): Polynomial {
  const gamma = Polynomial.symbol("gamma");
  const rows = [Polynomial.one, gamma.plus(n)];
  for (let s = 1; s < j; s++)
    rows.push(
      rows[s]
        .times(gamma)
        .times(2 * s + 1)
        .plus(rows[s - 1].times(n * n - s * s).div(s))
        .div(s + 1),
    );
  return rows[j];
}

function tensor(n: number): string {
  if (n === 2) return "4*(gamma^2*(ui*uj - delta/2) + delta/2)/(gamma + 1)^2*";
  return ["", "2*gamma*ui/(gamma + 1)*"][n] ?? `2*(gamma*u/(gamma + 1))^${n}*`;
}

export function coefficientForm(n: number, k: number, doped: boolean): string {
  const terms = range(k + 1).map((j) => {
    const integral = doped
      ? Polynomial.symbol(`polylog(${j + 1}, -exp(doping))`).times(factorial(j).neg())
      : closedMoment(j);
    const factor = integral
      .times(Polynomial.symbol("theta").pow(j + 1))
      .times(j < k ? Polynomial.symbol(`c${k}${j}`).times(-1) : 1);
    return `${quotientText(factor, Polynomial.one)}${j > 0 ? `*(${boostPolynomial(n, j).toString()})` : ""}`;
  });
  return `${tensor(n)}(${terms.reverse().join(" + ").replaceAll("+ -", "- ")})/(4*pi*gammaF[${k}])`;
}
