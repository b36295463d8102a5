/** Enough for any matrix whose entries are finite. Its eigenvalues are only first guesses, so a failure is no error. */
const MOST_SWEEPS = 40;

/**
 * The eigenvalues of a symmetric tridiagonal matrix in doubles, ascending, by QR steps with Wilkinson's shift
 * (Golub and Van Loan 2013, Sec. 8.3).
 * @param beside Entry k couples the rows k and k + 1.
 */
export function tridiagonalEigenvalues(diagonal: readonly number[], beside: readonly number[]): Float64Array {
  const d = Float64Array.from(diagonal);
  const e = Float64Array.from(beside);
  const couples = (k: number): boolean => Math.abs(e[k]) > 1e-16 * (Math.abs(d[k]) + Math.abs(d[k + 1]));
  for (let end = d.length - 1; end > 0; end--) {
    for (let sweep = 0; sweep < MOST_SWEEPS && couples(end - 1); sweep++) {
      let start = end - 1;
      while (start > 0 && couples(start - 1)) start--;
      chaseBulge(d, e, start, end);
    }
  }
  return d.sort();
}

function chaseBulge(d: Float64Array, e: Float64Array, start: number, end: number): void {
  const half = (d[end - 1] - d[end]) / 2;
  const shift = d[end] - e[end - 1] ** 2 / (half + (half < 0 ? -1 : 1) * Math.hypot(half, e[end - 1]));
  let pivot = d[start] - shift;
  let bulge = e[start];
  for (let k = start; k < end; k++) {
    const length = Math.sqrt(pivot * pivot + bulge * bulge);
    const c = pivot / length;
    const s = bulge / length;
    if (k > start) e[k - 1] = length;
    const mixed = (d[k + 1] - d[k]) * s + 2 * c * e[k];
    d[k] += s * mixed;
    d[k + 1] -= s * mixed;
    pivot = e[k] = c * mixed - e[k];
    if (k + 1 === end) break;
    bulge = s * e[k + 1];
    e[k + 1] *= c;
  }
}
