/**
 * The equilibrium at the nodes, Eq. 2.18. Its sums over the nodes miss the moments that it was made from, which drains
 * or feeds the gas at every collision. One linear step along ∂f/∂α · (1, v, v²) makes them exact.
 */
import { Polynomial } from "../../algebra/polynomial.js";
import { SIGNS } from "../../exact/ideal-gas.js";
import { add, div, mul, named } from "../../ir/build.js";
import { forEach, index, type Row, Scratch } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { equations, formula, vector } from "../../notation/graph.js";
import { solveInOrder } from "../../numerics/linear.js";
import type { Ordinate } from "../../numerics/ordinates.js";
import type { Thermal } from "../../numerics/quantum-gas.js";
import { about, type Node, peculiar, type VelocityGrid } from "../../numerics/velocity-grid.js";
import { TEMPERATURE_SCALE } from "./fit.js";
import type { OrdinateOptions } from "./options.js";

export interface DiscreteEquilibrium {
  /** They come before any use of the rest. */
  readonly statements: readonly Statement[];
  /** The share of the density or the pressure that the uncorrected sums miss. */
  readonly miss: Expr;
  at(node: Node): Expr;
}

export function equilibriumOf(
  options: OrdinateOptions,
  grid: VelocityGrid,
  state: Thermal,
  u: readonly Expr[],
): DiscreteEquilibrium {
  const { dimensions, statistics } = options;
  const points = grid.rules[0].length;
  const sign = SIGNS[statistics];
  const coldness = named("coldness", div(1 / TEMPERATURE_SCALE, state.temperature));

  // The exponential is a product over the axes, so a plane of nodes needs only two lines of them.
  const bells = new Scratch("bell", dimensions * points);
  const lines = u.map((speed, axis) => {
    const sample = (row: Row<Ordinate>): Statement[] => {
      const scope = { v: row.constant("nodes", ({ node }) => node), u: speed, coldness, D: dimensions };
      const place = row.index((_, k) => axis * points + k);
      return [bells.store(place, formula(scope, state)`exp(alpha / D - coldness (v - u)^2)`)];
    };
    return forEach("k", grid.rules[axis], sample, true);
  });
  const sampled = new Scratch("sampled", grid.size);
  const occupations = grid.each((node) => {
    const bell = named("bell", mul(...node.along.map((k, axis) => bells.load(index(k, axis * points)))));
    return [sampled.store(node.index, formula({ bell, sign })`bell / (1 + sign bell)`)];
  });
  const plain = (node: Node): Expr => sampled.load(node.index);
  const slope = (node: Node): Expr => formula({ f: plain(node), sign })`slope = f (1 - sign f)`;

  const { c, squared } = peculiar(dimensions);
  const invariants = [Polynomial.one, ...c, squared];
  const wanted = [state.density, ...c.map(() => 0), mul(dimensions, state.pressure)];
  const [ofPlain, ofSlope] = [plain, slope].map((integrand) => about(grid.integralOf(integrand), u));
  const { miss, vectors } = equations({ invariants, wanted, ofPlain, last: dimensions + 1 })`
    defect[i] = wanted[i] - ofPlain(invariants[i])
    miss      = max(abs(defect[0] / wanted[0]), abs(defect[last] / wanted[last]))`;
  const statements = [...lines, occupations];
  if (options.equilibrium === "sampled") return { statements, miss, at: plain };

  const gram = invariants.map((a) => invariants.map((b) => ofSlope(a.times(b))));
  const [a, ...rest] = solveInOrder(gram, vectors.defect).map((share) => named("correction", share));
  const correction = { b: rest.slice(0, dimensions), c: rest[dimensions] };
  const at = (node: Node): Expr => {
    const parts = vector(correction, { v: node.velocity, u })`(v[i] - u[i]) (b[i] + c (v[i] - u[i]))`;
    return add(plain(node), mul(slope(node), add(a, ...parts.reverse())));
  };
  return { statements, miss, at };
}
