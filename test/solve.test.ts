import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { range } from "../generator/algebra/lists.js";
import { formula, load, solve, store, vector } from "../generator/authoring.js";
import { solveInOrder, solveLinear } from "../generator/numerics/linear.js";
import { sweep } from "./support/kernel.js";
import { BACKENDS, largest, SEEDED } from "./support/tools.js";

const given = range(12).map((n) => load("given", n));
const [a] = given;
const transposed = (rows) => rows[0].map((_, n) => rows.map((row) => row[n]));

/** What some graphs come to in each of some cells. */
async function valuesAt(cells, values, backend = "wasm") {
  const body = values.map((value, n) => store("found", n, value));
  return transposed((await sweep(backend, body, transposed(cells), values.length)).found);
}

/** The unknowns of each cell, or nothing where they were not found. */
async function rootsAt(cells, problem, backend) {
  const { values, converged } = solve("root", problem);
  const found = await valuesAt(cells, [formula({ converged })`converged ? 1 : 0`, ...values], backend);
  return found.map(([isFound, ...roots]) => (isFound ? roots : undefined));
}

describe("elimination", () => {
  const matrix = range(3).map((i) => given.slice(3 * i, 3 * i + 3));

  test("takes its own pivots in each cell", async () => {
    const entry = fc.oneof(fc.constant(0), fc.integer({ min: -9, max: 9 }));
    const determinant = (m) =>
      m[0] * (m[4] * m[8] - m[5] * m[7]) - m[1] * (m[3] * m[8] - m[5] * m[6]) + m[2] * (m[3] * m[7] - m[4] * m[6]);
    const regular = fc.array(entry, { minLength: 9, maxLength: 9 }).filter((m) => determinant(m) !== 0);
    const cells = fc
      .sample(regular, SEEDED)
      .map((m) => [...m, ...[0, 3, 6].map((n) => m[n] + 2 * m[n + 1] - m[n + 2])]);
    const missBy = async (solver) =>
      (await valuesAt(cells, solver(matrix, given.slice(9)))).map(([x, y, z]) => largest([x - 1, y - 2, z + 1]));
    expect(largest(await missBy(solveLinear))).toBeLessThan(1e-12);
    expect(await missBy(solveInOrder)).toContainEqual(NaN);
  });
});

describe.each(BACKENDS)("on %s, solve", (backend) => {
  // The gas of Mignone, Plewa and Bodo (2005). At rest, the second pivot of its Jacobian is 0.
  const conserved = ([rho, p, v]) => [
    formula({ rho, v })`rho / sqrt(1 - v^2)`,
    ...vector({ rho, p, v, top: [v, 1], less: [0, p] })`
      inertia = (5 p / 2 + sqrt(9 p^2 / 4 + rho^2)) / (1 - v^2)
      inertia top[i] - less[i]`,
  ];

  test("recovers a relativistic gas from a start at rest, without leaving the admissible states", async () => {
    const states = [0, 0.5, -0.9, 0.99].flatMap((v) =>
      [1e-2, 1, 30].flatMap((p) => [0.1, 1].map((rho) => [rho, p, v])),
    );
    const target = conserved(given);
    const problem = {
      start: { rho: 1, p: 1, v: 0 },
      residuals: (state) => vector({ found: conserved(state), target })`found[i] - target[i]`,
      admissible: ([rho, p, v]) => formula({ rho, p, v })`rho > 0 and p > 0 and v^2 < 1`,
    };
    const roots = await rootsAt(states, problem, backend);
    expect(roots).toEqual(states.map((state) => state.map((value) => expect.closeTo(value, 9))));
    expect((await rootsAt([[1, 2, 0.1]], { ...problem, pivoting: false }, backend))[0]).toBeUndefined();
  });
});

describe("where Newton's plain method runs away", () => {
  const saturating = { start: { x: 3 }, residuals: ([x]) => [formula({ x, a })`(x - a) / sqrt(1 + (x - a)^2)`] };
  const cells = [[0.5], [-20], [2.9]];
  const exact = cells.map(([root]) => [expect.closeTo(root, 13)]);

  test("it says so", async () => expect(await rootsAt(cells, saturating)).toEqual([undefined, undefined, exact[2]]));
  test("a bracket holds it", async () =>
    expect(await rootsAt(cells, { ...saturating, bracket: [-100, 100] })).toEqual(exact));
  test("so does a search for lower residuals", async () =>
    expect(await rootsAt(cells, { ...saturating, descending: true })).toEqual(exact));
});

test("no choice of units changes how many digits are found", async () => {
  const cells = [[2e-120], [2], [2e120]];
  const problem = { start: { x: formula({ a })`3 sqrt(a)` }, residuals: ([x]) => [formula({ x, a })`x^2 - a`] };
  const errors = (await rootsAt(cells, problem)).map(([x], n) => x / Math.sqrt(cells[n][0]) - 1);
  expect(largest(errors)).toBeLessThan(5e-16);
});

test("a root that is not admissible is not found", async () => {
  const problem = {
    start: { x: 1 },
    residuals: ([x]) => [formula({ x, a })`x - a`],
    admissible: ([x]) => formula({ x })`x > 0`,
  };
  expect(await rootsAt([[-1], [3]], problem)).toEqual([undefined, [3]]);
});

test.each([
  [{ start: {}, residuals: () => [] }, "root has no unknown"],
  [{ start: { x: 1, y: 1 }, residuals: ([x]) => [x] }, "1 residual(s) for 2 unknown(s)"],
  [{ start: { x: 1, y: 1 }, residuals: ([x]) => [x, x] }, "no residual of root depends on y"],
  [{ start: { x: 1, y: 1 }, residuals: (all) => all, bracket: [0, 1] }, "a bracket holds only one"],
])("a problem that is not well put is refused: %#", (problem, reason) =>
  expect(() => solve("root", problem)).toThrow(reason),
);
