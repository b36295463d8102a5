/** Between the modes and f at the nodes of a Gauss-Hermite rule, for a case's distributions. */
import { range } from "../../algebra/lists.js";
import type { Long } from "../../algebra/long-float.js";
import { Working } from "../../algebra/long.js";
import type { Additions } from "../../engines/additions.js";
import { type AxisRule, gridSpace } from "../../engines/kinetic/grids.js";
import { PhaseSpace } from "../../engines/kinetic/phase-space.js";
import { constantOf } from "../../engines/reader.js";
import { mul } from "../../ir/build.js";
import { forEach, index, load, Row, Scratch, store } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { long } from "../../notation/longs.js";
import { own } from "../../numerics/evolution.js";
import { gaussRule } from "../../quadrature/gauss.js";
import { namedWeight } from "../../quadrature/weights.js";
import { ladder } from "./basis.js";
import { Expansion } from "./equilibrium.js";
import type { Mode } from "./modes.js";
import { centreOf } from "./options.js";

/** The rule has so many more nodes than the series needs, since a given f and an integrand are no polynomials. */
const SPARE_NODES = 8;

export function hermiteSpace({ options, modes }: Expansion, additions: Additions): PhaseSpace {
  const { order, dimensions, centreTemperature } = options;
  const [count, width] = [order + 1 + SPARE_NODES, Math.sqrt(2 * centreTemperature)];
  const { nodes: xi, weights } = gaussRule(namedWeight("hermite"), count, Working.precision);
  const gaussian = xi.map((x) => long({ x, T0: centreTemperature })`exp(-x^2 / 2) / sqrt(2 pi T0)`);
  const rules = range(dimensions).map((axis): AxisRule => ({
    name: `v${"xyz"[axis]}`,
    points: xi.map((x) => long({ x, T0: centreTemperature, u0: centreOf(options)[axis] })`u0 + sqrt(T0) x`),
    weights: weights.map((weight, k) => weight.div(gaussian[k])),
    spacing: "gauss-hermite",
    centre: centreOf(options)[axis],
    width,
    scales: gaussian,
  }));

  // He_a/√a! at each node. An array in the kernel can be read by the counters of two loops.
  const series = xi.map((x) =>
    range(order).reduce(
      (h, a) => [
        ...h,
        x
          .times(h[a])
          .minus(a > 0 ? ladder(a).value.times(h[a - 1]) : 0)
          .div(ladder(a + 1).value),
      ],
      [new Working(1)],
    ),
  );
  const tabulated = (
    name: string,
    of: (a: number, k: number) => Long,
  ): { fill: Statement; at(mode: Row<Mode>, node: Row<number>): Expr } => {
    const table = new Scratch(name, (order + 1) * count);
    const entry = (row: Row<number>): Expr =>
      row.constant(`${name}.values`, (n) => constantOf(of(Math.floor(n / count), n % count)));
    return {
      fill: forEach("n", range((order + 1) * count), (row) => [table.store(own(row), entry(row))], true),
      at: (mode, node) =>
        mul(
          ...rules.map((_, axis) =>
            table.load(
              index(
                mode.index((degrees) => (degrees[axis] ?? 0) * count),
                node.index((q) => Math.floor(q / count ** axis) % count),
              ),
            ),
          ),
        ),
    };
  };
  const all = range(count ** dimensions);
  const [values, sampled] = ["values", "sampled"].map((name) => new Scratch(name, all.length));
  const polynomials = tabulated("hermite", (a, k) => series[k][a]);
  const summing = forEach(
    "node",
    all,
    (node) => {
      const mode = new Row("mode", modes.all, true);
      return [values.store(own(node), mode.sum(mul(polynomials.at(mode, node), load("f", modes.componentOf(mode)))))];
    },
    true,
  );

  const space: PhaseSpace = gridSpace(additions, rules, {
    statements: [polynomials.fill, summing],
    read: (q) => values.load(q),
    write(f) {
      const [node, { nodes }] = [new Row("node", all, true), space];
      return [
        polynomials.fill,
        forEach("q", all, (row) => [sampled.store(own(row), mul(nodes.weight(row), f(row, nodes)))], true),
        forEach(
          "mode",
          modes.all,
          (mode) => [
            store("f", modes.componentOf(mode), node.sum(mul(polynomials.at(mode, node), sampled.load(own(node))))),
          ],
          true,
        ),
      ];
    },
  });
  return space;
}
