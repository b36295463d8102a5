import { afterEach, describe, expect, test, vi } from "vitest";
import { parseFormula } from "../generator/algebra/formula.js";
import { toProfile } from "../generator/algebra/formula-double.js";
import { range } from "../generator/algebra/lists.js";
import { compileKernel } from "../generator/emit/kernel.js";
import * as ir from "../generator/ir/build.js";
import { along, demand, forEach, iterate, load, lookup, reduce, Row, Scratch, store } from "../generator/ir/control.js";
import { differentiate } from "../generator/ir/differentiate.js";
import { boundedFormula, upTo } from "../generator/numerics/bounded-formula.js";
import { exp, expm1, log } from "../generator/ir/elementary.js";
import { solve } from "../generator/numerics/solve.js";
import { weno5 } from "../generator/numerics/weno.js";
import { sweep } from "./support/kernel.js";
import { BACKENDS, distance, largest, LONG, seeded, total } from "./support/tools.js";

const { add, div, less, mul, neg, sub, sum } = ir;
const [a, b, c] = range(3).map((n) => load("given", n));
const stores = (values) => values.map((value, n) => store("found", n, value));
const cost = (...values) => compileKernel({ name: "trial", purpose: "", body: stores(values) }, []).count.arithmetic;
const relativeErrors = (actual, expected) =>
  largest(actual.map((value, n) => (value === Number(expected[n]) ? 0 : value / expected[n] - 1)));

describe("the simplifier", () => {
  test("folds constants", () => expect(cost(add(mul(sub(3, 2), a), mul(sub(0.3, add(0.1, 0.2)), b)))).toBe(0));
  test("shares up to the order of operands", () => expect(cost(mul(a, b), mul(b, a))).toBe(1));
  test("shares up to sign", () => expect(cost(mul(sub(a, b), c), mul(sub(b, a), neg(c)))).toBe(2));
  test("takes a common factor out of a sum", () => expect(cost(sum([mul(3, a), mul(-3, b), mul(3, c)]))).toBe(3));
});

/** Random formulas in three columns, each with the values that plain arithmetic gives it. */
function randomFormulas(columns, count) {
  const random = seeded(11);
  const known = [a, b, c].map((node, n) => ({ node, values: columns[n] }));
  const rules = [
    [(x, y) => mul(0.5, add(x, y)), (x, y) => 0.5 * (x + y)],
    [(x, y) => sum([mul(0.3, x), mul(-0.3, y), 0.1]), (x, y) => 0.3 * (x - y) + 0.1],
    [(x, y) => mul(neg(x), y), (x, y) => -x * y],
    [(x, y) => div(x, add(ir.abs(y), 1)), (x, y) => x / (Math.abs(y) + 1)],
    [(x, y) => sub(ir.sqrt(add(ir.square(x), 1)), ir.abs(y)), (x, y) => Math.sqrt(x * x + 1) - Math.abs(y)],
    [(x, y) => ir.max(neg(x), y), (x, y) => Math.max(-x, y)],
    [(x, y) => ir.min(neg(x), neg(y)), (x, y) => Math.min(-x, -y)],
  ];
  const pick = (list) => list[Math.floor(random() * list.length)];
  while (known.length < count) {
    const [[build, compute], x, y] = [pick(rules), pick(known), pick(known)];
    known.push({ node: build(x.node, y.node), values: x.values.map((value, n) => compute(value, y.values[n])) });
  }
  return known;
}

// Older processors get narrower vectors, from other parts of the C prelude.
const NARROW = process.arch === "x64" ? ["-mno-avx512f", "-mno-avx"].map((flag) => ["native", flag]) : [];
afterEach(() => vi.unstubAllEnvs());

describe.each([...BACKENDS.map((name) => [name, ""]), ...NARROW])("%s %s", (backend, flag) => {
  const random = seeded(3);
  const columns = range(3).map(() => range(13).map(() => 2 * random() - 1));
  const trial = (body, given, outputs, budgets) => {
    vi.stubEnv("CC", `${process.env.CC ?? "cc"} ${flag}`);
    return sweep(backend, body, given, outputs, budgets);
  };

  test.each([4000, 60])(
    "random graphs keep their values in functions of up to %d terms",
    flag ? LONG : {},
    async (split) => {
      const formulas = randomFormulas(columns, 150);
      const { found, procedures } = await trial(stores(formulas.map(({ node }) => node)), columns, 150, {
        unroll: 0,
        split,
      });
      expect(procedures > 5).toBe(split === 60);
      expect(
        distance(
          found.flat(),
          formulas.flatMap(({ values }) => values),
        ),
      ).toBeLessThan(1e-14);
    },
  );

  test.each([0, 1500])("loops keep their values with a budget of %d for unrolling", async (unroll) => {
    const items = [
      { from: 2, by: 0.5 },
      { from: 0, by: -2 },
      { from: 1, by: 0 },
    ];
    const term = (row) =>
      mul(
        row.constant("by", ({ by }) => ir.exact(by)),
        load(
          "given",
          row.index(({ from }) => from),
        ),
      );
    const row = new Row("item", items);
    const body = forEach("item", items, (inner) => [
      store(
        "found",
        inner.index((_, n) => n),
        add(term(inner), row.sum(term(row))),
      ),
    ]);
    const { found } = await trial([body], columns, 3, { unroll, split: 4000 });
    const terms = items.map(({ from, by }) => columns[from].map((value) => by * value));
    expect(
      distance(
        found.flat(),
        terms.flatMap((own) => own.map((value, n) => value + total(terms.map((t) => t[n])))),
      ),
    ).toBeLessThan(1e-15);
  });

  test("neighbours, tables, reductions and failures see the cells and no others", async () => {
    const table = { name: "primes", entries: [2, 3, 5].map(ir.exact) };
    const body = [
      ...stores([load("given", 0, along(0, 1)), lookup(table, a)]),
      reduce("sum", "sum", add(a, 1)),
      reduce("most", "max", sub(neg(ir.abs(a)), 1)),
      demand(less(0, ir.abs(a)), "idle lanes", "are 0"),
      demand(less(a, 2), "a", "is too large"),
    ];
    const { found, reductions, failure } = await trial(body, [[-4, 0.5, 1.5, 2.5, 9]], 2);
    expect(found).toEqual([
      [0.5, 1.5, 2.5, 9, 0],
      [2, 2, 3, 5, 5],
    ]);
    expect(reductions.slice(0, 2)).toEqual([14.5, -1.5]);
    expect(failure).toEqual({ cell: 3, field: "a", reason: "is too large" });
  });

  test("Newton's method stops in each cell by itself, and tells where it found nothing", async () => {
    const { values, converged } = solve("root", {
      start: { x: 1 },
      pivoting: false,
      residuals: ([x]) => [sub(ir.square(x), a)],
      scales: ([x]) => [x],
    });
    const body = [...stores(values), demand(converged, "x", "has no root")];
    const { found, failure } = await trial(body, [[2, 1e6, 2, 1, -1, 2, 2, 2, 2]], 1);
    expect(relativeErrors(found[0].slice(0, 4), [Math.SQRT2, 1000, Math.SQRT2, 1])).toBeLessThan(1e-14);
    expect(found[0][8]).toBe(found[0][0]);
    expect(failure.cell).toBe(4);
  });

  test("exp and log are good to a few roundings, and keep NaN and overflow", async () => {
    const xs = [...range(200).map(() => 700 * (2 * random() - 1) ** 5), 1e-300, 0];
    const { found } = await trial(
      stores([exp(a), expm1(a), log(b)]),
      [
        [...xs, 800, NaN],
        [...xs.map(Math.exp), -1, NaN],
      ],
      3,
    );
    [Math.exp, Math.expm1, (x) => Math.log(Math.exp(x))].forEach((f, n) =>
      expect(relativeErrors(found[n].slice(0, -2), xs.map(f))).toBeLessThan(1e-15),
    );
    expect(found.flatMap((column) => column.slice(-2))).toEqual([Infinity, NaN, Infinity, NaN, NaN, NaN]);
  });
});

test("derivatives of the graph equal those worked out by hand", async () => {
  const f = add(div(mul(a, exp(b)), ir.sqrt(a)), log(mul(a, a)), ir.abs(neg(a)));
  const { found } = await sweep(
    "wasm",
    stores(differentiate([f], a)),
    [
      [0.5, 3],
      [1, -2],
    ],
    1,
  );
  expect(
    relativeErrors(
      found[0],
      [
        [0.5, 1],
        [3, -2],
      ].map(([x, y]) => Math.exp(y) / 2 / Math.sqrt(x) + 2 / x + 1),
    ),
  ).toBeLessThan(1e-15);
});

test.each(BACKENDS)("the derivative of the largest term is that term's own, on %s", async (backend) => {
  const row = new Row("term", [
    [10, 1, 0],
    [0, 2, 0],
    [-2000, 0, 1],
  ]);
  const coefficients = range(3).map((k) => row.constant(`power${k}`, (powers) => ir.exact(powers[k])));
  const [slope] = differentiate([row.largest(ir.horner(coefficients, a))], a);
  const { found } = await sweep(backend, stores([slope, ...differentiate([slope], a)]), [[0, 10, 11, -50]], 2);
  expect(found.map((column) => [...column])).toEqual([
    [1, 1, 2, -100],
    [0, 0, 0, 2],
  ]);
});

test("partials that are stated in terms of each other are followed once each", () => {
  const twice = (of) =>
    ir.withPartials(
      of,
      [1, 2].map(() => ({ of, slope: ir.ONE })),
    );
  const { values } = iterate("rounds", 3, { y: range(60).reduce(twice, b) }, ([y]) => ({ next: [y], done: ir.NEVER }));
  expect(differentiate(values, a)).toEqual([ir.ZERO]);
});

test("an iteration that depends on the variable only through stated partials is not taken for a constant", () => {
  const start = ir.withPartials(b, [{ of: a, slope: c }]);
  const { values } = iterate("halving", 3, { start }, ([x]) => ({ next: [mul(0.5, x)], done: less(x, 1) }));
  expect(() => differentiate(values, a)).toThrow(/state its partials/);
});

describe.each([
  ["unrolled", false],
  ["rolled", true],
])("a scratch array, %s,", (_, rolled) => {
  test.each(BACKENDS)("carries values from one loop to the next on %s", async (backend) => {
    const [squares, rows] = [new Scratch("squares", 3), range(3)];
    const fill = (row) => [
      squares.store(
        row.index((n) => n),
        ir.square(
          load(
            "given",
            row.index((n) => n),
          ),
        ),
      ),
    ];
    const use = (row) => [
      store(
        "found",
        row.index((n) => n),
        sub(squares.load(row.index((n) => 2 - n)), squares.load(0)),
      ),
    ];
    const body = [forEach("n", rows, fill, rolled), forEach("n", rows, use, rolled)];
    const { found } = await sweep(
      backend,
      body,
      [
        [1, 2, 3],
        [4, 5, 6],
        [7, 8, 9],
      ],
      3,
    );
    expect(found).toEqual([
      [48, 60, 72],
      [15, 21, 27],
      [0, 0, 0],
    ]);
    expect(compileKernel({ name: "trial", purpose: "", body }, []).layout.slotCount).toBe(rolled ? 3 : 0);
  });
});

test("a formula stays within the bounds that are derived for it", async () => {
  const texts = [
    "x y - (x - 1)^2",
    "abs(x - y) / (1 + y)",
    "exp(-x) + x^0.5 sqrt(y)",
    "max(1 - x, 0) min(y, 2 - x)^3",
    "(1 + x)^y - log(1 + y)",
  ];
  const variables = { x: upTo(a, ir.exact(3)), y: upTo(b, ir.exact(2)) };
  const graphs = texts.flatMap((text) => ["low", "value", "high"].map((part) => boundedFormula(text, variables)[part]));
  const random = seeded(3);
  const [xs, ys] = [3, 2].map((top) => [0, top, ...range(200).map(() => top * random())]);
  const { found } = await sweep("wasm", stores(graphs), [xs, ys], graphs.length);
  texts.forEach((text, n) => {
    const [low, values, high] = found.slice(3 * n);
    expect(
      distance(
        values,
        xs.map((x, k) => toProfile(parseFormula(text, ["x", "y"]), {})(x, ys[k])),
      ),
    ).toBeLessThan(1e-13);
    expect(values.every((value, k) => low[k] - 1e-13 <= value && value <= high[k] + 1e-13 && high[k] < 30)).toBe(true);
  });
});

test("WENO keeps to the smooth side of a step that rises from exactly 0", async () => {
  const { found } = await sweep(
    "wasm",
    stores([weno5(range(5).map((n) => load("given", n)))]),
    [[0], [0], [0], [0], [1]],
    1,
  );
  expect(Math.abs(found[0][0])).toBeLessThan(1e-90);
});
