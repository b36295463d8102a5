/**
 * The term ∂/∂p^a [(F^a - Γ^a_bc p^b p^c) f] of Eq. 2.24. With b the other axis, the bracket is
 * F^a + (div e_a) p_b² - (div e_b) p_b p_a. So along each line of nodes it is linear in p_a, and since K̃ = K diag(p)
 * but for the jump at p = 0, one product with one matrix serves for both of the paper's.
 */
import { range } from "../../algebra/lists.js";
import { abs, add, dot, isZero, mul, named, neg, parameter, square, sub, sum, ZERO } from "../../ir/build.js";
import { forEach, index, type IndexLike, load, Row, store } from "../../ir/control.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import type { Kinetics } from "./gas.js";
import { fastestOf, positionOf, type Rule } from "./rule.js";

/** The statement that hands ∂/∂p [(push + slope p) f] at each node to `use`. Nodes lie `stride` components apart. */
export function momentumDerivative(
  rule: Rule,
  f: (node: number) => Expr,
  { push, slope, stride }: { push: Expr; slope: Expr; stride: number },
  use: (node: IndexLike, value: Expr) => Statement,
): Statement {
  const { name, ordinates, signs, points, derivative, crossing } = rule;
  const fluxAt = (k: number): Expr => named(`flux${k}`, mul(add(push, mul(ordinates[k].node, slope)), f(k * stride)));
  const fluxes = signs.map((sign) => range(points).map((k) => fluxAt(positionOf(rule, sign, k))));
  const bothHalves = crossing.map((_, k) => add(...signs.map((sign) => f(positionOf(rule, sign, k) * stride))));
  const jump = named("jump", mul(push, dot(crossing, bothHalves)));
  return forEach("k", range(points), (row) => {
    const entries = range(points).map((j) => row.constant(`${name}.derivative${j}`, (k) => derivative[k][j]));
    const crossed = isZero(jump)
      ? ZERO
      : mul(
          row.constant(`${name}.crossing`, (k) => crossing[k]),
          jump,
        );
    return signs.map((sign, half) =>
      use(
        row.index((k) => positionOf(rule, sign, k) * stride),
        mul(sign, sub(dot(entries, fluxes[half]), crossed)),
      ),
    );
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
  const [{ momenta, grid }, force] = [kinetics, bodyForce(kinetics)];
  const pushed = range(2).filter((axis) => ![force[axis], ...grid.divergences].every(isZero));
  return pushed.map((axis, turn) => {
    const [rule, stride] = [momenta.axes[axis], axis === 0 ? 1 : momenta.rules[0].length];
    const starts = range(momenta.populations).filter((q) => momenta.placeOf(q, axis) === 0);
    const line = new Row("line", starts, true);
    const at = (node: IndexLike): IndexLike =>
      index(
        line.index((q) => q),
        node,
      );
    const across = momenta.momentum(line)[1 - axis];
    const push = named("push", add(force[axis], mul(square(across), grid.divergences[axis])));
    const slope = named("slope", neg(mul(across, grid.divergences[1 - axis])));
    const f = (node: number): Expr => load("f", at(node));
    const before = (node: IndexLike): Expr => (isFilled || turn > 0 ? load("rates", at(node)) : ZERO);
    return {
      name: `forces${"XY"[axis]}`,
      purpose: `What inertial and body forces move along momentum ${axis + 1}.`,
      planes: line.counter,
      body: [
        momentumDerivative(rule, f, { push, slope, stride }, (node, term) =>
          store("rates", at(node), sub(before(node), term)),
        ),
      ],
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
  let vector = nodes.map((_, n) => Math.cos(n * n));
  for (let round = 0; round < POWER_ROUNDS; round++) {
    const [start, size] = [vector, Math.hypot(...vector)];
    const image = matrix.map((row) => row.reduce((total, entry, n) => total + entry * start[n], 0) / size);
    vector = start.map((_, n) => matrix.reduce((total, row, m) => total + row[n] * image[m], 0));
  }
  return Number(Math.sqrt(Math.hypot(...vector)).toPrecision(3));
}

/** How fast the forces turn the populations, at most. The eigenvalues of K̃ are 0, -1, ..., 1 - Q. */
export function forceRate(kinetics: Kinetics): Expr {
  const [{ momenta, grid }, force] = [kinetics, bodyForce(kinetics)];
  const size = (value: Expr): Expr => (isZero(value) ? ZERO : abs(value));
  return sum(
    momenta.axes.flatMap((rule, axis) => {
      const across = fastestOf(momenta.axes[1 - axis]);
      const push = add(size(force[axis]), mul(square(across), size(grid.divergences[axis])));
      return [mul(derivativeNorm(rule), push), mul(rule.points - 1, across, size(grid.divergences[1 - axis]))];
    }),
  );
}
