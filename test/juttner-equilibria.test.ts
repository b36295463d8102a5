import { describe, expect, test } from "vitest";
import { TableLoop } from "../bench/table-loop.js";
import { range } from "../generator/algebra/lists.js";
import { Working } from "../generator/algebra/long.js";
import { longCoefficients } from "../generator/models/juttner/long-coefficients.js";
import { resolveRequest } from "../generator/request.js";
import { moment, momentaOf, populationsOf, REFERENCE } from "./support/juttner.js";
import { BACKENDS, createSolver, largest, LONG, relativeDistance, seeded, total } from "./support/tools.js";

const ONE_CELL = { x: { from: 0, to: 1, cells: 1 } };
const dot = (a, b) => total(a.map((value, n) => value * b[n]));

function perturb(solver, size) {
  const random = seeded(5);
  for (let q = 0; q < solver.description.fields.f; q++)
    solver.write(
      "f",
      q,
      solver.read("f", q).map((f) => f * (1 + size * (2 * random() - 1))),
    );
}

/** Legendre's polynomials in 3 dimensions and Chebyshev's in 2. */
function harmonic(d, l, xi) {
  if (d === 2 || l < 2) return Math.cos(l * Math.acos(Math.max(-1, Math.min(1, xi))));
  return ((2 * l - 1) * xi * harmonic(d, l - 1, xi) - (l - 1) * harmonic(d, l - 2, xi)) / l;
}

/** The a_kl that populations hold, and f_N anywhere, from polynomials that are made orthogonal on the nodes. */
function expansionOf({ family, order, mass, dimensions: d }, momenta, f, u) {
  const cosine = (v) => dot(v, u) / Math.hypot(...v) / Math.hypot(...u);
  const measure = d === 2 ? 1 / (2 * Math.PI) : 1 / (2 * Math.PI ** 2);
  const terms = range(order + 1).map((l) => {
    const basis = [(E) => (family === "B" ? (E * E - mass * mass) ** (l / 2) : 1)];
    const inner = (g, h) => total(momenta.map(({ p: [E], weight }) => weight * g(E) * h(E)));
    while (basis.length <= (family === "B" ? order - l : order)) {
      const earlier = [...basis];
      const raised = (E) => (E - mass) * earlier.at(-1)(E);
      const shares = earlier.map((g) => inner(raised, g) / inner(g, g));
      basis.push(
        (E) =>
          raised(E) -
          dot(
            shares,
            earlier.map((g) => g(E)),
          ),
      );
    }
    return basis.map((g) => ({
      g,
      l,
      a:
        dot(
          f,
          momenta.map(({ p: [E, ...v] }) => g(E) * harmonic(d, l, cosine(v))),
        ) /
        inner(g, g) /
        measure,
    }));
  });
  const multiplicity = (l) => (d === 3 ? 2 * l + 1 : Math.min(2, l + 1));
  return {
    a: terms.flat().map(({ a }) => a),
    series: (E, v) => total(terms.flat().map(({ a, g, l }) => a * g(E) * multiplicity(l) * harmonic(d, l, cosine(v)))),
  };
}

describe.each(REFERENCE.equilibria)("family $family, order $order, $stat, d = $d, m = $m", (state) => {
  const { family, order, d, stat, m, alpha0 = 0 } = state;
  const length = order > 3 || d < 3 ? LONG : {};
  const statistics = { MJ: "boltzmann", FD: "fermi", BE: "bose" }[stat];
  const request = {
    model: "juttner",
    options: {
      family,
      order,
      dimensions: d,
      statistics,
      mass: Number(m),
      referenceAlpha: Number(alpha0),
      axes: 1,
      velocities: d,
    },
  };
  const [{ options }, u] = [resolveRequest(request), state.u.map(Number)];
  const initial = {
    temperature: Number(state.T),
    chemicalPotential: state.mu_over_T * state.T,
    ...Object.fromEntries(u.map((v, n) => [`u${"xyz"[n]}`, v])),
  };
  const start = () => createSolver(request, { grid: ONE_CELL, initial, parameters: { tau: 0.1 } }, { backend: "wasm" });

  test("the coefficients are right to 1e-20 in long floats", () => {
    const speed = Working.hypot(...state.u);
    const found = longCoefficients(options, {
      alpha: new Working(state.mu_over_T),
      temperature: new Working(state.T),
      speed,
    }).flat();
    const expected = state.a.flat();
    expect(found).toHaveLength(expected.length);
    expect(largest(found.map((a, n) => a.minus(expected[n]).toNumber())) / largest(expected.map(Number))).toBeLessThan(
      1e-20,
    );
  });

  test("the kernel gives the coefficients, the moments and the state", length, async () => {
    const [solver, momenta] = [await start(), momentaOf(options)];
    const f = populationsOf(solver, "f");
    const { a, series } = expansionOf(options, momenta, f, u);
    expect(relativeDistance(a, state.a.flat())).toBeLessThan(1e-11);
    const weight = (x) => 1 / (Math.exp(x - alpha0) + { MJ: 0, FD: 1, BE: -1 }[stat]);
    expect(
      relativeDistance(
        [1, 4].map((x) => weight(x) * series(Number(m) + x, d === 3 ? [2, 3, 6] : [3, 4])),
        state.probe,
      ),
    ).toBeLessThan(1e-11);

    const indices = range(d + 1);
    expect(
      relativeDistance(
        indices.map((mu) => moment(momenta, f, mu)),
        state.N,
      ),
    ).toBeLessThan(1e-12);
    expect(
      relativeDistance(
        indices.flatMap((mu) => indices.map((nu) => moment(momenta, f, mu, nu))),
        state.Tmunu.flat(),
      ),
    ).toBeLessThan(1e-12);
    for (const [name, value] of Object.entries({
      ...initial,
      density: state.density,
      pressure: state.P,
      energyDensity: state.eps,
    })) {
      expect(Math.abs(solver.output(name)[0] - value), name).toBeLessThan(1e-11 * Math.max(1, Math.abs(value)));
    }
  });

  test(
    "collisions conserve particles, energy and momentum, both as a rate and as an implicit step",
    length,
    async () => {
      const [solver, momenta] = [await start(), momentaOf(options)];
      perturb(solver, m === "30" ? 0.002 : 0.02);
      const before = populationsOf(solver, "f");
      solver.apply("collisionTerm");
      solver.apply("relax");
      for (const change of [
        populationsOf(solver, "collisions"),
        populationsOf(solver, "f").map((f, q) => f - before[q]),
      ]) {
        for (const indices of [[0], ...range(d + 1).map((mu) => [0, mu])]) {
          const size = moment(momenta, change.map(Math.abs), ...indices.map(() => 0));
          expect(size).toBeGreaterThan(1e-5);
          expect(Math.abs(moment(momenta, change, ...indices)) / size).toBeLessThan(1e-12);
        }
      }
    },
  );
});

test.each(BACKENDS)(
  "%s: the collision term equals that of the table-driven loop, from rest to |u| = 0.8",
  LONG,
  async (backend) => {
    const [cells, loop] = [11, new TableLoop(3)];
    const initial = {
      temperature: (x) => 0.8 + x / 2,
      ux: (x) => 0.48 * x ** 3,
      uy: (x) => -0.64 * x ** 3,
      uz: (x) => 0.1 * x,
    };
    const setup = { grid: { x: { from: 0, to: 1, cells } }, initial, parameters: { tau: 0.3 } };
    const solver = await createSolver({ model: "juttner", options: { order: 3 } }, setup, { backend });
    perturb(solver, 0.05);
    solver.apply("collisionTerm");
    for (let cell = 0; cell < cells; cell++) {
      const rates = new Float64Array(loop.populations);
      loop.collide(Float64Array.from(populationsOf(solver, "f", cell)), rates, 0.3);
      expect(relativeDistance(populationsOf(solver, "collisions", cell), rates)).toBeLessThan(1e-11);
    }
  },
);

test("massless bosons beyond the critical density condense", async () => {
  const critical = 1.2020569031595942 / Math.PI ** 2;
  const setup = { grid: ONE_CELL, initial: { density: 1.5 * critical, temperature: 1, ux: 0.1 } };
  const solver = await createSolver({ model: "juttner", options: { statistics: "bose" } }, setup, { backend: "wasm" });
  solver.advance(3);
  expect(solver.output("condensate")[0] / critical).toBeCloseTo(0.5, 10);
  expect(solver.output("pressure")[0]).toBeCloseTo(Math.PI ** 2 / 90, 12);
  expect(solver.output("chemicalPotential")[0]).toBe(0);
});

test("operation counts stay under their ceilings", async () => {
  const counts = async (options) =>
    (await createSolver({ model: "juttner", options }, { grid: ONE_CELL }, { backend: "wasm" })).description.kernels;
  expect((await counts({ order: 3, velocities: 3 })).collisionTerm.operations).toBeLessThanOrEqual(3500);
  expect((await counts({ order: 5 })).relax.operations).toBeLessThanOrEqual(2450);
});
