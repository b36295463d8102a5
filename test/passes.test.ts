/** Random graphs keep their values through every pass, on every back end. */
import { expect, test } from "vitest";
import { range } from "../generator/algebra/lists.js";
import * as ir from "../generator/ir/build.js";
import { load, store } from "../generator/ir/control.js";
import { simplify } from "../generator/ir/simplify.js";
import { sweep } from "./support/kernel.js";
import { BACKENDS, distance, leading, seeded } from "./support/tools.js";

const OPERATIONS = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  neg: (a) => -a,
  abs: Math.abs,
  sqrt: Math.sqrt,
  less: (a, b) => a < b,
  lessEqual: (a, b) => a <= b,
  and: (a, b) => a && b,
  or: (a, b) => a || b,
  not: (a) => !a,
  select: (condition, a, b) => (condition ? a : b),
};

/** A graph in plain arithmetic, just as it stands. */
function interpreter(inputs) {
  const known = new Map();
  const compute = (node) => {
    if (node.kind === "constant") return node.value.toNumber();
    if (node.kind === "truth") return node.value;
    if (node.kind === "load") return inputs[node.access.component.base];
    if (node.kind === "sum") return node.terms.map(valueOf).reduce((a, b) => a + b);
    return OPERATIONS[node.operator](...node.operands.map(valueOf));
  };
  const valueOf = (node) => known.get(node) ?? known.set(node, compute(node)).get(node);
  return valueOf;
}

/** All are continuous and keep values near 1, so that rounding does not grow. */
const RULES = [
  (x, y) => ir.mul(0.5, ir.add(x, y)),
  (x, y, z) => ir.sum([ir.mul(0.3, x), ir.mul(-0.3, y), ir.mul(0.3, z), 0.1]),
  (x, y) => ir.mul(ir.neg(x), y),
  (x, y) => ir.mul(0.25, ir.sub(x, y), ir.sub(y, x)),
  (x, y) => ir.div(x, ir.add(ir.abs(y), 1)),
  (x, y) => ir.sub(ir.div(ir.sqrt(ir.add(ir.square(x), 1)), -3), ir.neg(ir.mul(0.5, y))),
  (x, y) => ir.max(ir.neg(x), y),
  (x, y) => ir.min(ir.neg(x), ir.neg(y)),
  (x, y, z) => ir.select(ir.and(ir.less(0, x), ir.not(ir.lessEqual(y, 0))), ir.mul(x, y, z), 0),
  (x, y) => ir.select(ir.or(ir.less(x, 0), ir.less(y, 0)), 0, ir.neg(ir.min(x, y))),
];

const [INPUTS, NODES, CELLS] = [3, 120, 13];
const loads = (first, count) => range(count).map((n) => load("given", first + n));
const stores = (nodes) => nodes.map((node, n) => store("found", n, node));

test.each(leading(1, range(30)))("the graph of seed %d", async (seed) => {
  const random = seeded(1000 * seed + 11);
  const pick = (count) => Math.floor(random() * count);
  const columns = range(INPUTS).map(() => range(CELLS).map(() => 2 * random() - 1));
  const recipe = range(NODES).map((n) => ({
    rule: RULES[pick(RULES.length)],
    operands: range(3).map(() => pick(INPUTS + n)),
  }));
  const graph = recipe.reduce(
    (nodes, { rule, operands }) => [...nodes, rule(...operands.map((n) => nodes[n]))],
    loads(0, INPUTS),
  );
  const cells = range(CELLS).map((cell) => interpreter(columns.map((column) => column[cell])));
  const valuesOf = (nodes) => nodes.map((node) => cells.map((valueOf) => valueOf(node)));
  const expected = valuesOf(graph);
  const expectSame = (found, from = 0) =>
    expect(distance(found.flat(), expected.slice(from).flat())).toBeLessThan(1e-14);

  const { body } = simplify({ name: "trial", purpose: "", body: stores(graph) }, { unrollBudget: 0, varying: [] });
  expectSame(valuesOf(body.map(({ value }) => value)));

  // Each node loads operands of its own, so that the passes find nothing to share or to reorder.
  const apart = stores(recipe.map(({ rule }, n) => rule(...loads(3 * n, 3))));
  const operands = recipe.flatMap((step) => step.operands.map((n) => expected[n]));
  for (const backend of BACKENDS) {
    expectSame((await sweep(backend, apart, operands, NODES)).found, INPUTS);
    for (const split of [Infinity, 60]) {
      const { found, procedures } = await sweep(backend, stores(graph), columns, graph.length, { unroll: 0, split });
      expect(procedures > 5).toBe(split === 60);
      expectSame(found);
    }
  }
});
