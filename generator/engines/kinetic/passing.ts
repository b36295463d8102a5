/**
 * The drift along a coordinate in which f falls off, as fluxes from node to node. The weak matrix carries the outermost nodes into
 * all others, magnified by the root of the weight. So wherever f falls off more slowly than that root, as in the thin edge of a trapped
 * gas, it would drown the rest. A flux that lies far from those at both its nodes therefore gives way to the upwind one, which is
 * monotone in f over the weight. What that changes of the first two moments is then given back, in proportion to f.
 */
import { range } from "../../algebra/lists.js";
import { type Long, sumOfProducts } from "../../algebra/long-float.js";
import { total, totalOrZero, Working } from "../../algebra/long.js";
import { div, fact, max, mul, parameter, sub } from "../../ir/build.js";
import { forEach, index, load, Row, store } from "../../ir/control.js";
import type { Expr, Index, Statement } from "../../ir/expression.js";
import { equations, formula } from "../../notation/graph.js";
import { type ExplicitTerm, own } from "../../numerics/evolution.js";
import { constantOf } from "../reader.js";
import { DERIVED } from "../system.js";
import { eachRowOf } from "./forces.js";
import { Nodes } from "./nodes.js";

/** The most that a flux takes from a node in a step, over what that has. The explicit tableau damps up to 2.1. */
const MOST_TAKEN = 1.5;
/** The same for what is given back. It binds only in a near vacuum, where the nodes hold no gas that has those moments. */
const MOST_RESTORED = 0.5;

/** @param slopes The weak matrix. The fluxes at the nodes must be in the field `drift`. */
export function passing(nodes: Nodes, n: number, slopes: readonly (readonly Long[])[], name: string): ExplicitTerm {
  const [{ option, points }, stride, field] = [nodes.coordinates[n], nodes.strideOf(n), `passed${name}`];
  const weights = nodes.countsOf(n);
  const gaps = range(points.length - 1);
  // What the nodes above gain, those below lose. The smaller terms cancel less.
  const upwards = (i: number, k: number): Long => {
    const sides = [slopes.slice(i + 1).map((row) => row[k]), slopes.slice(0, i + 1).map((row) => row[k].neg())];
    const [above, below] = sides.map((side) => total(side.map((slope) => slope.abs())));
    return totalOrZero(sides[above.lt(below) ? 0 : 1]).times(weights[k]);
  };
  const matrix = gaps.map((i) =>
    points.map((_, k) =>
      fact(
        `${option}.passed[${i}][${k}]`,
        `the particles that unit flux at node ${k} passes from node ${i} to the next`,
        DERIVED,
        upwards(i, k),
      ),
    ),
  );
  const densities = nodes.densitiesOf(n);
  const ofWeight = matrix.map((row) =>
    sumOfProducts(
      row.map(({ value }) => value),
      densities,
    ).abs(),
  );

  const line = nodes.linesAlong(n);
  const at = (row: Row<number>, step: number = 0): Index =>
    index(
      own(line),
      row.index((i) => (i + step) * stride),
    );
  const table = (row: Row<number>, what: string, of: (i: number) => Long): Expr =>
    row.constant(`${option}.${what}`, (i) => constantOf(of(i)));
  const particles = (row: Row<number>): Expr[] =>
    [0, 1].map((step) =>
      mul(
        table(row, "weight", (i) => weights[i + step]),
        max(load("f", at(row, step)), 0),
      ),
    );

  const fluxes = points.map((_, k) => load("drift", index(own(line), k * stride)));
  const limit = eachRowOf(`${option}.passed`, matrix, (row, entries) => {
    const [below, above] = [0, 1].map((step) =>
      mul(
        table(row, "carried", (i) => ofWeight[i].div(densities[i + step])),
        load("drift", at(row, step)),
      ),
    );
    const passed = formula({ entries, fluxes, below, above, N: particles(row), dt: parameter("dt"), MOST_TAKEN })`
      upwind = max(below, 0) + min(above, 0)
      excess = dot(entries, fluxes) - upwind
      room   = max(2 abs(above - below) + abs(above) + abs(below) - abs(excess), 0)
      min(max(upwind + min(max(excess, -room), room), -(MOST_TAKEN / dt) N[1]), MOST_TAKEN / dt * N[0])`;
    return [store(field, at(row), passed)];
  });

  // The rises of x and x² from node to node, and the changes of those moments that unit flux at each node should make.
  const centre = sumOfProducts(points, densities).div(total(densities));
  const rises = [1, 2].map((power) =>
    gaps.map((i) => points[i + 1].minus(centre).pow(power).minus(points[i].minus(centre).pow(power))),
  );
  const risesAt = (row: Row<number>): Expr[] => rises.map((rise) => table(row, "rise", (i) => rise[i]));
  const [gap, node] = [gaps, range(points.length)].map((items) => new Row("k", items, true));
  const wanted = rises.map((rise) =>
    node.sum(
      mul(
        table(node, "moment", (k) =>
          sumOfProducts(
            matrix.map((row) => row[k].value),
            rise,
          ),
        ),
        load("drift", at(node)),
      ),
    ),
  );
  const shares = equations({ gap, wanted, r: risesAt(gap), N: particles(gap), passed: load(field, at(gap)) })`
    held       = min(N[0], N[1])
    scale      = 1 / (gap.sum(held) + 1e-300)
    G[i][j]    = scale gap.sum(held r[i] r[j])
    missing[i] = scale (wanted[i] - gap.sum(r[i] passed))
    inverse    = 1 / ((1 + 1e-9) G[0][0] G[1][1] - G[0][1]^2 + 1e-300)
    first      = inverse (G[1][1] missing[0] - G[0][1] missing[1])
    second     = inverse (G[0][0] missing[1] - G[0][1] missing[0])`;
  const restore = (row: Row<number>): Statement[] => [
    store(
      field,
      at(row),
      formula(shares, {
        r: risesAt(row),
        N: particles(row),
        passed: load(field, at(row)),
        most: div(MOST_RESTORED, parameter("dt")),
      })`
      passed + min(N[0], N[1]) min(max(first r[0] + second r[1], -most), most)`,
    ),
  ];

  const along = `from node to node of options.${option}`;
  return {
    stages: [
      {
        name: `pass${name}`,
        purpose: `The particles that the force passes ${along}.`,
        planes: line.counter,
        body: [limit],
      },
      {
        name: `restore${name}`,
        purpose: `Makes the first two moments exact, of what passes ${along}.`,
        planes: line.counter,
        body: [forEach("k", gaps, restore, true)],
      },
    ],
    // Nothing leaves the last node, and that 0 also stands for what enters the first.
    rate(row) {
      const before = row.index((q) => nodes.moved(q, n, (nodes.placeOf(q, n) || points.length) - 1));
      return mul(
        table(row, "inverseWeight", (q) => Working.div(1, weights[nodes.placeOf(q, n)])),
        sub(load(field, before), load(field, own(row))),
      );
    },
  };
}
