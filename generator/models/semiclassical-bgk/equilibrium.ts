/**
 * The equilibrium at the nodes, Eq. 2.18. Its sums over the nodes miss the moments that it was made from, which drains
 * or feeds the gas at every collision. One linear step along ∂f/∂α · (1, v, v²) makes them exact.
 */
import { Polynomial } from "../../algebra/polynomial.js";
import { SIGNS } from "../../exact/ideal-gas.js";
import { abs, add, div, max, mul, named, square, sub } from "../../ir/build.js";
import { forEach, index, Scratch } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { exp } from "../../ir/elementary.js";
import { solveLinear } from "../../numerics/newton.js";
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
  const [{ dimensions, statistics }, points] = [options, grid.rules[0].length];
  const sign = SIGNS[statistics];
  const coldness = named("coldness", div(1 / TEMPERATURE_SCALE, state.temperature));

  // The exponential is a product over the axes, so a plane of nodes needs only two lines of them.
  const [bells, sampled] = [new Scratch("bell", dimensions * points), new Scratch("sampled", grid.size)];
  const lines = u.map((speed, axis) =>
    forEach(
      "k",
      grid.rules[axis],
      (row) => {
        const energy = mul(
          coldness,
          square(
            sub(
              row.constant("nodes", ({ node }) => node),
              speed,
            ),
          ),
        );
        return [
          bells.store(
            row.index((_, k) => axis * points + k),
            exp(sub(div(state.alpha, dimensions), energy)),
          ),
        ];
      },
      true,
    ),
  );
  const occupations = grid.each((node) => {
    const bell = named("bell", mul(...node.along.map((k, axis) => bells.load(index(k, axis * points)))));
    return [sampled.store(node.index, div(bell, add(1, mul(sign, bell))))];
  });
  const plain = (node: Node): Expr => sampled.load(node.index);
  const slope = (node: Node): Expr => named("slope", mul(plain(node), sub(1, mul(sign, plain(node)))));

  const { c, squared } = peculiar(dimensions);
  const invariants = [Polynomial.one, ...c, squared];
  const wanted = [state.density, ...c.map(() => 0), mul(dimensions, state.pressure)];
  const [ofPlain, ofSlope] = [plain, slope].map((integrand) => about(grid.integralOf(integrand), u));
  const defects = invariants.map((invariant, n) => named("defect", sub(wanted[n], ofPlain(invariant))));
  const miss = named("miss", max(...[0, dimensions + 1].map((n) => abs(div(defects[n], wanted[n])))));
  const statements = [...lines, occupations];
  if (options.equilibrium === "sampled") return { statements, miss, at: plain };

  const gram = invariants.map((a) => invariants.map((b) => ofSlope(a.times(b))));
  const shares = solveLinear(gram, defects).map((share) => named("correction", share));
  const at = (node: Node): Expr => {
    const parts = node.velocity.map((v, axis) =>
      mul(sub(v, u[axis]), add(shares[axis + 1], mul(shares[dimensions + 1], sub(v, u[axis])))),
    );
    return add(plain(node), mul(slope(node), add(shares[0], ...parts.reverse())));
  };
  return { statements, miss, at };
}
