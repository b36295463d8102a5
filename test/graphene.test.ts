import { describe, expect, test } from "vitest";
import { range } from "../generator/algebra/lists.js";
import { Auditor, Wide } from "../generator/audit/auditor.js";
import { deriveBasis } from "../generator/models/graphene/basis.js";
import { coefficientForm } from "../generator/models/graphene/forms.js";
import { readCase } from "../index.js";
import { populationsOf, REFERENCE } from "./support/juttner.js";
import {
  BACKENDS,
  createSolver,
  distance,
  example,
  fixture,
  largest,
  leading,
  LONG,
  run,
  total,
  valueAt,
} from "./support/tools.js";

const { constants, rules, coefficients, runs } = fixture("graphene");
const factsOf = (order) => new Auditor(deriveBasis(order).facts.map(({ fact }) => fact));
const error = (found, expected) => found.div(expected).minus(1).abs().toNumber();
const COLUMN = Math.sqrt(3) / 2;
const P0 = Number(constants.P_over_nT);

test("the constants equal the reference to 1e-38", () => {
  const [facts, ids] = [
    factsOf(2),
    {
      GammaF0: "gammaF[0]",
      GammaF1: "gammaF[1]",
      GammaF2: "gammaF[2]",
      n_over_T2: "densityOverT2",
      P_over_nT: "pressureOverNT",
    },
  ];
  for (const [name, value] of Object.entries(constants))
    expect(error(facts.value(ids[name] ?? name), value), name).toBeLessThan(1e-38);
});

test.each(rules)("the rule of $n points equals the reference to 1e-38", ({ n, nodes, weights }) => {
  const facts = factsOf(n - 1);
  expect(
    largest(
      range(n).flatMap((r) => [
        error(facts.value(`radial.node[${r}]`), nodes[r]),
        error(facts.value(`radial.weight[${r}]`), weights[r]),
      ]),
    ),
  ).toBeLessThan(1e-38);
});

describe.each(coefficients)("the coefficients at theta = $theta, u = $u, mu = $mu", ({ theta, u, mu, ...expected }) => {
  const facts = factsOf(2);
  const INDICES = [
    [[0, 0]],
    [
      [0, 0],
      [1, 1],
    ],
    [
      [0, 0],
      [0, 1],
      [1, 1],
    ],
  ];
  const entries = range(3).flatMap((n) =>
    range(3).flatMap((k) => INDICES[n].map(([i, j], at) => ({ n, k, i, j, value: expected[`a${n}${k}`][at] }))),
  );

  test("are right to 1e-30 as formulas", () => {
    const state = {
      theta: new Wide(theta),
      doping: Wide.div(mu, theta),
      gamma: Wide.div(1, Wide.sub(1, Wide.hypot(...u).pow(2)).sqrt()),
    };
    for (const { n, k, i, j, value } of entries) {
      const point = { ...state, ui: new Wide(u[i]), uj: new Wide(u[j]), delta: new Wide(Number(i === j)) };
      expect(
        facts
          .evaluate(coefficientForm(n, k, mu !== "0"), point)
          .minus(value)
          .abs()
          .toNumber(),
      ).toBeLessThan(1e-30);
    }
  });

  test("are right to 1e-13 from the kernel", async () => {
    const fact = (id) => facts.value(id).toNumber();
    const density = facts.evaluate(`-polylog(2, -exp(${mu}/${theta})) * ${theta}^2 / (4 pi)`).toNumber();
    const setup = {
      grid: { x: { cells: 1 } },
      initial: { density, temperature: Number(theta), ux: Number(u[0]), uy: Number(u[1]) },
      parameters: { doping: mu / theta },
    };
    const f = populationsOf(await createSolver({ model: "graphene" }, setup, { backend: "wasm" }), "f");
    const projected = ({ n, k, i, j }) =>
      total(
        range(18).map((q) => {
          const [p, angle] = [fact(`radial.node[${q % 3}]`), Math.PI / 2 + (Math.floor(q / 3) * Math.PI) / 3];
          const v = [Math.cos(angle), Math.sin(angle)];
          return (
            f[q] *
            [1, 2 * v[i], 4 * v[i] * v[j] - 2 * Number(i === j)][n] *
            [1, p - fact("c10"), p * p - fact("c21") * p - fact("c20")][k]
          );
        }),
      ) / fact(`gammaF[${k}]`);
    expect(
      distance(
        entries.map(projected),
        entries.map(({ value }) => value),
      ),
    ).toBeLessThan(1e-13);
  });
});

test.each(BACKENDS)("%s: a fast equilibrium comes back through the Landau step", LONG, async (backend) => {
  const initial = { density: 0.7, temperature: 1.3, ux: 0.5, uy: -0.6 };
  const solver = await createSolver(
    { model: "graphene" },
    { grid: { x: { cells: 2 }, y: { cells: 2 } }, initial },
    { backend },
  );
  solver.advance();
  expect(
    distance(
      [...Object.keys(initial), "pressure"].map((name) => solver.output(name)[0]),
      [...Object.values(initial), P0 * 0.7 * 1.3],
    ),
  ).toBeLessThan(1e-12);
});

// Each wave needs links in other directions, and the slanted one tells odd columns from even ones.
test.each([
  [2, "x", [256], 0.002],
  [2, "y", [2, 256], 0.002],
  [2, "a slant", [128, 128], 0.003],
  [3, "a slant", [96, 96], 0.01],
])("at order %d a shear wave along %s has eta = 3/4 P (tau - 1/2) dt", LONG, async (order, along, cells, tolerance) => {
  const k = [along === "y" ? 0 : (2 * Math.PI) / (cells[0] * COLUMN), along === "x" ? 0 : (2 * Math.PI) / cells[1]];
  const wave = (size) => (x, y) => (1e-5 * size * Math.sin(k[0] * x + k[1] * y)) / Math.hypot(...k);
  const grid = Object.fromEntries(cells.map((count, axis) => ["xy"[axis], { cells: count }]));
  const solver = await createSolver(
    { model: "graphene", options: { order } },
    { grid, initial: { ux: wave(-k[1]), uy: wave(k[0]) } },
    { backend: "native" },
  );
  const [early, late] = [100, 600].map(
    (time) => (
      solver.advanceTo(time),
      Math.hypot(...["ux", "uy"].map((name) => Math.sqrt(total(solver.output(name).map((v) => v * v)))))
    ),
  );
  const factor = (3 * Math.log(early / late)) / 500 / Math.hypot(...k) ** 2 / (0.5 * solver.dt);
  expect(Math.abs(factor - 0.75)).toBeLessThan(tolerance);
});

describe("the Riemann problem", () => {
  const riemann = async (...settings) => {
    const { summary, final } = await run(readCase(example("graphene-riemann.yaml"), settings).data);
    const [n, P, u] = [final.density, final.pressure.map((pressure) => pressure / final.pressure[1500]), final.ux].map(
      (values) => values.slice(0, 3000),
    );
    return { summary, n, P, u, w: final.x.slice(0, 3000).map((x) => (x - 2250 * COLUMN) / 470) };
  };
  const { plateau, viscous, w: speeds } = REFERENCE.riemann[3];

  test.each(runs)("at tau = $tau agrees with a separate program, and keeps its energy", async (expected) => {
    const {
      summary: { totals },
      n,
      P,
      u,
    } = await riemann(`parameters.tau=${expected.tau}`);
    expect(
      distance(
        [n, P, u].flatMap((values) => expected.column.map((i) => values[i])),
        [...expected.n, ...expected.P_over_P0, ...expected.ux],
      ),
    ).toBeLessThan(1e-8);
    expect(Math.abs(totals.end.energy / totals.start.energy - 1)).toBeLessThan(1e-11);
  });

  test.each([2, 3])("at order %d and tau = 1 is close to the inviscid solution", LONG, async (order) => {
    const { summary, P, u, w } = await riemann(`options.order=${order}`, "time.steps=", "time.end=470");
    expect(distance([valueAt(w, P, -0.1), valueAt(w, u, -0.1)], [plateau.P, plateau.u])).toBeLessThan(1e-4);
    // The run's mean is over all columns, and the waves of its two membranes cover only some.
    const covered = (2 * w.filter((speed) => Math.abs(speed) < 1).length) / 3000;
    expect(summary.differences.inviscid.pressure.mean / P0 / covered).toBeLessThan(2.5e-3);
  });

  test("at tau - 1/2 = 0.02 t is close to kinetic theory", async () => {
    const { n, P, u, w } = await riemann("parameters.tau=9.9");
    expect(
      distance(
        [n, P, u].flatMap((values) => speeds.map((speed) => valueAt(w, values, speed))),
        [...viscous[0].n, ...viscous[0].P, ...viscous[0].u],
      ),
    ).toBeLessThan(5e-3);
  });

  test.each(leading(1, ["exact", "cubic"]))(
    "does not depend on the doping, with %s integrals",
    LONG,
    async (integrals) => {
      const undoped = await riemann();
      for (const doping of [0.1, 0.5, 1]) {
        const { n, P, u } = await riemann(`parameters.doping=${doping}`, `options.integrals=${integrals}`);
        expect(distance([...n, ...P, ...u], [...undoped.n, ...undoped.P, ...undoped.u])).toBeLessThan(1e-10);
      }
    },
  );
});

test("the cubic series is Taylor's, and misses P/(n T) by half a percent at mu/T = 1", async () => {
  const pressures = [];
  for (const integrals of ["exact", "cubic"]) {
    const setup = { grid: { x: { cells: 1 } }, parameters: { doping: 1 } };
    pressures.push(
      (await createSolver({ model: "graphene", options: { integrals } }, setup, { backend: "wasm" })).output(
        "pressure",
      )[0],
    );
  }
  const eta = [1 / 4, 1 / 2, Math.LN2, Math.PI ** 2 / 12, (P0 * Math.PI ** 2) / 12];
  const series = (k) => total([1, 1, 1 / 2, 1 / 6].map((factor, m) => factor * eta[k + 1 - m]));
  expect(pressures[1]).toBeCloseTo(series(3) / series(2), 13);
  expect(pressures[1] / pressures[0]).toBeCloseTo(0.995, 3);
});

describe("edges and obstacles", () => {
  test.each([2, 3])("at order %d a closed box with an obstacle keeps its carriers and energy", async (order) => {
    const initial = { density: "1 + 0.2 sin(x / 3 + y / 5)", ux: 0.1, obstacle: "hypot(x - 9, y - 7) < 3.5" };
    const {
      summary: { totals },
      final,
    } = await run(
      {
        model: "graphene",
        options: { order },
        grid: { x: { cells: 23 }, y: { cells: 17 } },
        initial,
        boundaries: { x: "wall", y: "wall" },
        time: { steps: 200 },
      },
      { backend: "wasm" },
    );
    expect(
      distance([totals.end.particles / totals.start.particles, totals.end.energy / totals.start.energy], [1, 1]),
    ).toBeLessThan(1e-12);
    expect(final.obstacle).toEqual(final.x.map((x, n) => Number(Math.hypot(x - 9, final.y[n] - 7) < 3.5)));
    expect(largest(final.ux.filter((_, n) => final.obstacle[n]))).toBeLessThan(1e-14);
  });

  // Between walls along y the edge is a zigzag, and between those along x it is straight.
  test.each([
    ["y", "ux", 64],
    ["x", "uy", 64 * COLUMN],
  ])("walls across %s stop the flow at the edge of the grid", async (across, along, width) => {
    const grid = { x: { cells: 2 }, y: { cells: 2 }, [across]: { cells: 64 } };
    const initial = { [along]: `1e-4 sin(pi ${across} / ${width})` };
    const { final } = await run({
      model: "graphene",
      grid,
      initial,
      boundaries: { [across]: "wall" },
      time: { steps: 2000 },
    });
    const amplitude = 1e-4 * Math.exp(-(0.5 / 4) * (Math.PI / width) ** 2 * 2000);
    expect(
      distance(
        final[along],
        final[across].map((at) => amplitude * Math.sin((Math.PI * at) / width)),
      ) / amplitude,
    ).toBeLessThan(0.01);
  });

  test("a grid that is not made of triangles is refused, with the extent that would fit", async () => {
    await expect(run({ model: "graphene", grid: { x: { to: 8, cells: 8 }, y: { to: 3, cells: 3 } } })).rejects.toThrow(
      /dx = sqrt\(3\)\/2 dy, so to must be 3.464/,
    );
    await expect(run({ model: "graphene", grid: { x: { cells: 7 }, y: { cells: 3 } } })).rejects.toThrow(
      /even number of columns/,
    );
  });
});
