import { range } from "../algebra/lists.js";

/**
 * The roots of He_n in doubles, descending, for a signature that cannot wait for long floats. Newton's method descends
 * on a polynomial's largest root from above, and each root that is found is divided out.
 */
export function hermiteRoots(n: number): number[] {
  const roots: number[] = [];
  for (let x = 2 * Math.sqrt(n); roots.length < n; x -= 1e-3) {
    for (let step = Infinity; Math.abs(step) > 1e-12; x -= step) {
      const slope = n / ratiosAt(n, x)[n - 1];
      step = 1 / roots.reduce((rest, root) => rest - 1 / (x - root), slope);
    }
    roots.push(x);
  }
  return roots;
}

/** He_(k+1)(x)/He_k(x) for k < n, which do not overflow. */
function ratiosAt(n: number, x: number): number[] {
  let ratio = 1;
  return range(n).map((k) => (ratio = x - k / ratio));
}
