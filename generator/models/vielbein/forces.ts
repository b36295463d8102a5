/**
 * The term ∂/∂p^a [(F^a - Γ^a_bc p^b p^c) f] of Eq. 2.24. With b the other axis, the bracket is
 * F^a + (div e_a) p_b² - (div e_b) p_b p_a. So along each line of nodes it is linear in p_a, and since K̃ = K diag(p)
 * but for the jump at p = 0, one product with one matrix serves for both of the paper's.
 */
import { range } from "../../algebra/lists.js";
import { eachRowOf } from "../../engines/kinetic/forces.js";
import { abs, add, isZero, parameter, sub, sum, ZERO } from "../../ir/build.js";
import { type IndexLike, load, store } from "../../ir/control.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { equations, vector } from "../../notation/graph.js";
import type { Kinetics } from "./gas.js";
import { fastestOf, positionOf, type Rule } from "./rule.js";

/** The statement that hands ∂/∂p [(push + slope p) f] at each node of a rule to `use`: Eqs. 4.15 and 4.16. */
export function momentumDerivative(
  rule: Rule,
  populationAt: (node: number) => Expr,
  force: { push: Expr; slope: Expr },
  use: (node: IndexLike, value: Expr) => Statement,
): Statement {
  const { name, ordinates, signs, points, derivative, crossing, isHalfRange } = rule;
  // The first index is the half of the range, and the second counts its nodes.
  const halves = signs.map((sign) => range(points).map((k) => positionOf(rule, sign, k)));
  const p = halves.map((half) => half.map((node) => ordinates[node].node));
  const f = halves.map((half) => half.map((node) => populationAt(node)));
  const bothHalves = crossing.map((_, k) => add(f[0][k], f[1][k]));
  return eachRowOf(`${name}.derivative`, derivative, (row, K) => {
    const share = isHalfRange ? row.constant(`${name}.crossing`, (k) => crossing[k]) : ZERO;
    const values = vector(force, { signs, p, f, bothHalves, crossing, K, share })`
      flux[i][j] = (push + p[i][j] slope) f[i][j]
      jump       = push dot(crossing, bothHalves)     # at p = 0, Eq. D15
      signs[i] (dot(K, flux[i]) - share jump)`;
    const nodes = halves.map((half) => row.index((k) => half[k]));
    return nodes.map((node, half) => use(node, values[half]));
  });
}

function bodyForce({ options, grid }: Kinetics): readonly Expr[] {
  return grid.toFrame(["forceX", "forceY"].map((name) => (options.forced ? parameter(name) : ZERO)));
}

/**
 * A kernel for each axis along which anything pushes. They take their terms off the field `rates`.
 * @param isFilled Whether that holds something already.
 */
export function forceKernels(kinetics: Kinetics, isFilled: boolean): Kernel[] {
  const { momenta, grid } = kinetics;
  const F = bodyForce(kinetics);
  const pushed = range(2).filter((a) => ![F[a], ...grid.divergences].every(isZero));
  return pushed.map((a, turn) => {
    const { line, componentOf } = momenta.linesAlong(a);
    const { push, slope } = equations({ a, b: 1 - a, F, p: momenta.momentum(line), divergence: grid.divergences })`
      push  = F[a] + p[b]^2 divergence[a]
      slope = -(p[b] divergence[b])`;
    const f = (node: number): Expr => load("f", componentOf(node));
    const takeOff = (node: IndexLike, term: Expr): Statement =>
      store("rates", componentOf(node), sub(isFilled || turn > 0 ? load("rates", componentOf(node)) : ZERO, term));
    return {
      name: `forces${"XY"[a]}`,
      purpose: `What inertial and body forces move along momentum ${a + 1}.`,
      planes: line.counter,
      body: [momentumDerivative(momenta.axes[a], f, { push, slope }, takeOff)],
    };
  });
}

const POWER_ROUNDS = 60;

/** The norm of K, to three digits, by the power method. It only sets the time step, so doubles will do. */
export function derivativeNorm({ derivative, crossing, signs, points }: Rule): number {
  const [slopes, jump] = [derivative, [crossing]].map((rows) =>
    rows.map((row) => row.map(({ value }) => value.toNumber())),
  );
  const nodes = signs.flatMap((sign) => range(points).map((k) => ({ sign, k, crossing: jump[0][k] ?? 0 })));
  const matrix = nodes.map((row) =>
    nodes.map(
      ({ sign, k, crossing }) => row.sign * ((sign === row.sign ? slopes[row.k][k] : 0) - row.crossing * crossing),
    ),
  );
  let guess = nodes.map((_, n) => Math.cos(n * n));
  for (let round = 0; round < POWER_ROUNDS; round++) {
    const start = guess;
    const size = Math.hypot(...start);
    const image = matrix.map((row) => row.reduce((total, entry, n) => total + entry * start[n], 0) / size);
    guess = start.map((_, n) => matrix.reduce((total, row, m) => total + row[n] * image[m], 0));
  }
  return Number(Math.sqrt(Math.hypot(...guess)).toPrecision(3));
}

/** How fast the forces turn the populations, at most. The eigenvalues of K̃ are 0, -1, ..., 1 - Q. */
export function forceRate(kinetics: Kinetics): Expr {
  const { momenta, grid } = kinetics;
  const sizes = (values: readonly Expr[]): Expr[] => values.map((value) => (isZero(value) ? ZERO : abs(value)));
  const largest = {
    F: sizes(bodyForce(kinetics)),
    divergence: sizes(grid.divergences),
    p: momenta.axes.map(fastestOf),
  };
  const rates = momenta.axes.map(
    (rule, a) => equations(largest, { a, b: 1 - a, norm: derivativeNorm(rule), Q: rule.points })`
      ofPush  = norm (F[a] + p[b]^2 divergence[a])
      ofSlope = (Q - 1) p[b] divergence[b]`,
  );
  return sum(rates.flatMap(({ ofPush, ofSlope }) => [ofPush, ofSlope]));
}
