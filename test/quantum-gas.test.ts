import { describe, expect, test } from "vitest";
import { halfOrderFermi } from "../generator/algebra/fermi-dirac.js";
import { range } from "../generator/algebra/lists.js";
import { quantumIntegrals } from "../generator/audit/thermal-integrals.js";
import { quantumFunction, stateOf } from "../generator/exact/ideal-gas.js";
import { exact } from "../generator/ir/build.js";
import { load, store } from "../generator/ir/control.js";
import { paperFunctions } from "../generator/models/quantum-hermite/paper-rule.js";
import { log } from "../generator/ir/elementary.js";
import { ordersUpTo, polylogs } from "../generator/numerics/polylog.js";
import { QuantumGas } from "../generator/numerics/quantum-gas.js";
import { sweep } from "./support/kernel.js";
import { BACKENDS, fixture, largest, LONG } from "./support/tools.js";

const given = range(4).map((n) => load("given", n));
const stores = (values) => values.map((value, n) => store("found", n, value));
const { y, li } = fixture("polylog");
const SIGNS = [
  ["fermi", -1],
  ["bose", 1],
];

describe.each(SIGNS)("the %s functions", (statistics, sign) => {
  const points = range(y.length).filter((n) => sign * y[n] > 0);

  test.each(BACKENDS)("equal the polylogarithms of every order on %s", async (backend) => {
    const orders = [9.5, 10].flatMap((highest) => ordersUpTo(highest).slice(1));
    const values = [9.5, 10].flatMap((highest) => polylogs(statistics, log(given[0]), highest).slice(1));
    const { found } = await sweep(backend, stores(values), [points.map((n) => sign * y[n])], values.length);
    const errors = orders.flatMap((s, k) =>
      points.flatMap((n, cell) => (li[s][n] ? [(sign * found[k][cell]) / li[s][n] - 1] : [])),
    );
    expect(errors.length).toBeGreaterThan(300);
    expect(largest(errors)).toBeLessThan(1e-13);
  });

  test("in plain doubles are good to 1e-9", () => {
    const usable = points.filter((n) => y[n] < 0.9999);
    const errors = [0.5, 1, 2.5].flatMap((s) =>
      usable.map((n) => (sign * quantumFunction(-sign, s, Math.log(sign * y[n]))) / li[s][n] - 1),
    );
    expect(largest(errors)).toBeLessThan(1e-9);
  });
});

test("the long Fermi-Dirac functions equal their integrals to 40 digits", LONG, () => {
  for (const alpha of [0.078125, 37.578125]) {
    const errors = quantumIntegrals(1, alpha, 31.5, 45).map((value, k) =>
      value
        .div(halfOrderFermi(alpha)(k + 0.5))
        .minus(1)
        .toNumber(),
    );
    expect(largest(errors)).toBeLessThan(1e-40);
  }
});

test("the paper's rule has the errors that a separate program measured, within a factor 3", async () => {
  const arguments_ = [-1e12, -1e6, -1e3, -10, -1, 0.5, 0.9, 0.99, 0.9999];
  const measured = {
    0.5: [8e-5, 1e-6, 6e-9, 4e-13, 2e-15, 1e-11, 6e-8, 2e-3, 0.6],
    1: [7e-5, 2e-4, 4e-4, 1e-3, 3e-3, 5e-3, 4e-3, 2e-2, 6e-2],
    1.5: [3e-4, 3e-6, 2e-8, 3e-13, 6e-15, 2e-11, 3e-8, 2e-4, 9e-3],
    2: [4e-4, 4e-6, 7e-7, 4e-6, 2e-5, 4e-5, 2e-5, 8e-5, 4e-4],
    2.5: [5e-4, 5e-6, 4e-8, 2e-12, 1e-14, 1e-11, 4e-9, 2e-5, 5e-5],
    9.5: [1e-3, 1e-5, 4e-8, 2e-13, 7e-16, 4e-16, 1e-4, 7e-2, 0.1],
  };
  const orders = Object.keys(measured).map(Number);
  const graphs = SIGNS.flatMap(([statistics]) => orders.map(paperFunctions(statistics, log(given[0]))));
  const { found } = await sweep("wasm", stores(graphs), [arguments_.map(Math.abs)], graphs.length);
  const misses = orders.flatMap((s, k) =>
    arguments_.flatMap((at, n) => {
      const error = Math.abs(Math.abs(found[k + (at > 0 ? orders.length : 0)][n] / li[s][y.indexOf(at)]) - 1);
      // An error of a few roundings has no size to reproduce.
      const agrees = error < 3 * measured[s][n] && (error > measured[s][n] / 3 || measured[s][n] < 1e-15);
      return agrees ? [] : [{ s, at, error }];
    }),
  );
  expect(misses).toEqual([]);
});

/** Inverts columns of density, pressure, the number of states and the sign of the statistics. */
async function invert(dimensions, columns) {
  const gas = new QuantumGas({ dimensions, statistics: given[3], states: given[2], saturationAdvice: "" });
  const state = gas.fromMoments(given[0], given[1]);
  const values = [state.alpha, state.temperature, gas.condensate(state), state.rounds];
  const { found, failure } = await sweep("wasm", [...state.demands, ...stores(values)], columns, values.length);
  return {
    failure,
    results: found[0].map((alpha, n) => ({
      alpha,
      temperature: found[1][n],
      condensate: found[2][n],
      rounds: found[3][n],
    })),
  };
}

const columnsOf = (rows) => rows[0].map((_, k) => rows.map((row) => row[k]));

test.each([2, 3])(
  "density and energy give fugacity, temperature and condensate in %i dimensions",
  async (dimensions) => {
    const cases = fixture("quantum-hermite").inversions.filter(({ D }) => D === dimensions);
    const { results, failure } = await invert(
      dimensions,
      columnsOf(cases.map(({ rho, e0, theta0 }) => [rho, (2 * rho * e0) / dimensions, 1 / Math.abs(theta0), theta0])),
    );
    expect(failure).toBeUndefined();
    cases.forEach(({ y: reduced, T, m0, rho }, n) => {
      const alpha = Math.log(Math.abs(reduced));
      expect(Math.abs(results[n].temperature / T - 1)).toBeLessThan(1e-10);
      expect(Math.abs(results[n].condensate - m0) / rho).toBeLessThan(1e-10);
      expect(Math.abs(results[n].alpha - alpha)).toBeLessThan(1e-9 * Math.max(1, Math.abs(alpha)));
    });
  },
);

test.each([1, 2, 3])("so they do for the states of the shock tubes in %i dimensions", async (dimensions) => {
  const states = fixture("semiclassical-bgk")
    .tubes.filter(({ d }) => d === dimensions)
    .flatMap((tube) =>
      ["left", "star_left", "star_right", "right"].map((side) => ({
        ...tube[side],
        isDom: tube.units === "dom",
        sign: { fermi: 1, bose: -1, classical: 0 }[tube.stat],
      })),
    );
  const { results } = await invert(
    dimensions,
    columnsOf(states.map(({ n, P, isDom, sign }) => [n, P, isDom ? 1 : (2 * Math.PI) ** (-dimensions / 2), sign])),
  );
  const errors = states.flatMap(({ z, T, isDom }, n) => [
    Math.exp(results[n].alpha) / z - 1,
    (results[n].temperature * (isDom ? 2 : 1)) / T - 1,
  ]);
  expect(errors.length).toBeGreaterThan(20);
  expect(largest(errors)).toBeLessThan(1e-8);
});

test.each([1, 2, 3])(
  "Newton's method takes at most 5 steps from the classical limit to the degenerate one, in %i dimensions",
  async (dimensions) => {
    const alphas = [
      ...range(120).map((n) => [1, Math.sinh(n / 7 - 6.5)]),
      ...range(120).map((n) => [-1, -Math.exp(5 - n / 7)]),
    ];
    const rows = alphas.map(([sign, alpha]) => {
      const [n, P] = [0, 1].map(
        (k) => (2 * Math.PI) ** (dimensions / 2) * quantumFunction(sign, dimensions / 2 + k, alpha),
      );
      return [n, P, 1, sign];
    });
    const { results, failure } = await invert(dimensions, columnsOf(rows));
    expect(failure).toBeUndefined();
    expect(largest(results.map(({ rounds }) => rounds))).toBeLessThanOrEqual(5);
    expect(largest(results.map(({ temperature }) => temperature - 1))).toBeLessThan(1e-6);
  },
);

test("bosons in a plane have a temperature even where their fugacity rounds to 1", async () => {
  const { results, failure } = await invert(2, [[1e4], [(2 * Math.PI * Math.PI ** 2) / 6], [1], [-1]]);
  expect([failure, results[0].temperature]).toEqual([undefined, expect.closeTo(1, 13)]);
});

test("fermions beyond saturation are refused, and those just short of it are not", async () => {
  const least = (3 / (4 * Math.PI)) ** (2 / 3) / 5;
  const { failure } = await invert(3, [
    [1, 1],
    [least * (1 + 1e-9), least * (1 - 1e-9)],
    [1, 1],
    [1, 1],
  ]);
  expect(failure).toMatchObject({ cell: 1, field: "pressure", reason: expect.stringContaining("beyond saturation") });
});

test.each(SIGNS)("a state of %s statistics is the same from any two of its four values", async (statistics, sign) => {
  const { alpha, ...known } = stateOf({ dimensions: 3, sign: -sign, states: 2 }, { fugacity: 0.8, temperature: 1.3 });
  const values = [known.density, Math.exp(alpha), known.temperature, known.pressure];
  const [density, fugacity, temperature, pressure] = given;
  const state = new QuantumGas({ dimensions: 3, statistics, states: exact(2), saturationAdvice: "" }).fromGiven({
    density,
    fugacity,
    temperature,
    pressure,
  });
  const rows = [
    [0, 2],
    [0, 3],
    [1, 2],
    [1, 3],
  ].map((kept) => values.map((value, n) => (kept.includes(n) ? value : NaN)));
  const { found } = await sweep(
    "wasm",
    stores([state.density, state.alpha, state.temperature, state.pressure]),
    columnsOf(rows),
    4,
  );
  expect(largest(values.with(1, alpha).flatMap((value, n) => found[n].map((own) => own / value - 1)))).toBeLessThan(
    1e-9,
  );
});
