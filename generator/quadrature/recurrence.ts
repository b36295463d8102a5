import { type Long, precisionOf, total } from "../algebra/long.js";
import { type Progress, UNWATCHED } from "./effort.js";

/** Monic orthogonal polynomials: p_(k+1) = (x - alpha_k) p_k - beta_k p_(k-1), with beta_0 the weight's total. */
export interface Recurrence {
  readonly alpha: readonly Long[];
  readonly beta: readonly Long[];
}

/**
 * Chebyshev's algorithm: a coefficient from each moment, beta and alpha in turn (Gautschi 2004, Sec. 2.1.7).
 * It loses one or two digits per node, which callers make up for with longer floats.
 */
export function recurrenceFromMoments(moments: readonly Long[], progress: Progress = UNWATCHED): Recurrence {
  const count = moments.length;
  const alpha = count > 1 ? [moments[1].div(moments[0])] : [];
  const beta = [moments[0]];
  // row[l] is the integral of p_k x^l.
  let [previous, row] = [moments.map((moment) => moment.times(0)), [...moments]];
  for (let k = 1; 2 * k < count; k++) {
    progress("degree", 2 * k, count - 1);
    const next: Long[] = [];
    for (let l = k; l < count - k; l++) {
      next[l] = row[l + 1].minus(alpha[k - 1].times(row[l])).minus(beta[k - 1].times(previous[l]));
    }
    if (2 * k + 1 < count) alpha.push(next[k + 1].div(next[k]).minus(row[k].div(row[k - 1])));
    beta.push(next[k].div(row[k - 1]));
    [previous, row] = [row, next];
  }
  return { alpha, beta };
}

/** p_0(x) .. p_n(x). */
export function valuesAt({ alpha, beta }: Recurrence, x: Long): Long[] {
  const values = [new (precisionOf(x))(1)];
  alpha.forEach((shift, k) => {
    const raised = x.minus(shift).times(values[k]);
    values.push(k === 0 ? raised : raised.minus(values[k - 1].times(beta[k])));
  });
  return values;
}

/** The coefficients of p_0 .. p_(n-1), lowest power first. */
export function monomialCoefficients({ alpha, beta }: Recurrence): Long[][] {
  const Long = precisionOf(beta[0]);
  const rows = [[new Long(1)]];
  for (let k = 0; k + 1 < alpha.length; k++) {
    const shifted = [new Long(0), ...rows[k]];
    rows.push(
      shifted.map((c, j) => c.minus(alpha[k].times(rows[k][j] ?? 0)).minus(beta[k].times(rows[k - 1]?.[j] ?? 0))),
    );
  }
  return rows;
}

/** The integrals of p_0² .. p_(n-1)². */
export function squaredNorms({ beta }: Recurrence): Long[] {
  const norms: Long[] = [];
  for (const factor of beta) norms.push(factor.times(norms.at(-1) ?? 1));
  return norms;
}

/** Stieltjes' procedure: the first `count` coefficients for a weight that sits on finitely many nodes. */
export function recurrenceOnNodes(nodes: readonly Long[], weights: readonly Long[], count: number): Recurrence {
  const [alpha, beta]: Long[][] = [[], []];
  let [before, values] = [nodes.map((x) => x.times(0)), nodes.map((x) => x.pow(0))];
  for (let k = 0, previousNorm = values[0]; k < count; k++) {
    const masses = values.map((value, i) => value.times(value).times(weights[i]));
    const norm = total(masses);
    alpha.push(total(masses.map((mass, i) => mass.times(nodes[i]))).div(norm));
    beta.push(norm.div(previousNorm));
    const next = values.map((value, i) => nodes[i].minus(alpha[k]).times(value).minus(before[i].times(beta[k])));
    [before, values, previousNorm] = [values, next, norm];
  }
  return { alpha, beta };
}
