import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readColumns } from "../../api/run/table.js";
import { range } from "../../generator/algebra/lists.js";
import { runExample } from "../support/quantum.js";
import {
  coefficientsOf,
  componentsAt,
  gridsOf,
  l1,
  operatorsOf,
  REFERENCE,
  spectralError,
  start,
  stateOf,
} from "../support/spin.js";
import { BACKENDS, distance, largest, total } from "../support/tools.js";

/** Notes a measured value in the test's report, and holds it to a bound. */
const below = async (annotate, what, value, bound) => {
  await annotate(`${what}: ${value.toPrecision(3)}`);
  expect(value, what).toBeLessThan(bound);
};

test.for([
  ...Object.keys(REFERENCE.spectral).map((key) => [key, "native"]),
  ...BACKENDS.slice(0, 2).map((backend) => ["state69_N32", backend]),
])("%s on %s equals a separate program", async ([key, backend], { annotate }) => {
  await below(annotate, "error", await spectralError(key, backend), 1e-11);
});

describe("in the paper's norm, the operators of Eq. 69 converge", () => {
  const modesFor = async (options) => {
    const { Cc, Cd } = await operatorsOf(options, stateOf("state69"));
    return { Cc: coefficientsOf(Cc).slice(1), Cd: coefficientsOf(Cd) };
  };
  const errorOf = (found, finest) =>
    total(finest.map((grid, k) => l1(grid.map(([a, b], q) => [a - found[k][q][0], b - found[k][q][1]])) / l1(grid)));

  test.for([
    ["angles", [8, 16, 24, 32], { Cc: [1.9e-2, 8.4e-5, 4.2e-8, 6.4e-11], Cd: [2.6e-2, 4.2e-4, 2.9e-6, 2.2e-8] }],
    ["radii", [16, 24, 32], { Cd: [1.6e-2, 3.6e-4, 1e-6] }],
  ])("with the %s", async ([option, counts, expected], { annotate }) => {
    const finest = await modesFor({ [option]: 72 });
    for (const [n, count] of counts.entries()) {
      const found = await modesFor({ [option]: count });
      for (const [name, errors] of Object.entries(expected)) {
        const error = errorOf(found[name], finest[name]);
        await below(annotate, `${name} at ${count}`, error, 2 * errors[n]);
        expect(error).toBeGreaterThan(errors[n] / 2);
      }
    }
    if (option === "radii")
      await below(annotate, "Cd at 48", errorOf((await modesFor({ radii: 48 })).Cd, finest.Cd), 1e-13);
  });
});

test.for([
  [32, 32, 4, { Cc: 2e-3, Cd: 2e-2 }],
  [64, 72, 1, { Cc: 1e-6, Cd: 1e-5 }],
])("with %i modes they are near a direct quadrature", async ([modes, radii, points, bounds], { annotate }) => {
  const [operators, { continuum }] = [await operatorsOf({ modes, radii }, stateOf("state69")), REFERENCE];
  for (const [name, bound] of Object.entries(bounds)) {
    const found = continuum.v.slice(0, points).flatMap((v) =>
      componentsAt(
        operators[name],
        v.map((part) => (part * modes) / 24),
      ),
    );
    await below(annotate, name, distance(found, continuum[name].slice(0, points).flat()), bound);
  }
});

test("both keep the spin density", async ({ annotate }) => {
  const grids = Object.values(await operatorsOf({}, stateOf("state69"))).flatMap(coefficientsOf);
  await below(annotate, "mode 0", largest(grids.flatMap(([mean]) => mean)), 1e-14);
});

test.for([
  [32, 3.5e-2],
  [48, 1.5e-3],
])("with %i modes a Fermi-Dirac state has no Cc, and a Cd of %d", async ([modes, expected], { annotate }) => {
  const { Cc, Cd } = await operatorsOf({ modes }, stateOf("state70", ["initial.turn="]));
  await below(annotate, "Cc", largest(Cc.flat()), 1e-13);
  await below(annotate, "Cd, relative to that", Math.abs(largest(Cd.slice(0, 4).flat()) / expected - 1), 0.04);
});

test("the relaxation of Sec. 5.2 is the authors' own run", async ({ annotate }) => {
  const [solver, { steps, index, w, entropy }] = [await start({}, stateOf("state70")), REFERENCE.authors];
  const [first, output] = [solver.observe().totals, (name) => solver.output(name)[0]];
  const [pressure, fit] = [output("pressure"), ["temperature", "muDown", "muUp"].map(output)];
  expect(distance(fit, [1.25603, 1.13955, 1.36163])).toBeLessThan(1e-5);
  expect(output("distance")).toBeCloseTo(1.527, 2);
  for (const [n, step] of steps.entries()) {
    solver.advance(step - solver.steps);
    const grids = gridsOf(solver, "f");
    await below(
      annotate,
      `step ${step}`,
      distance(
        index.flatMap((at) => componentsAt(grids, at)),
        w[n].flat(),
      ),
      step > 1 ? 1e-9 : 1e-12,
    );
    expect(output("entropy")).toBeCloseTo(entropy[n], 7);
  }
  const change = (name) => Math.abs(solver.observe().totals[name] / first[name] - 1);
  await below(annotate, "density", change("mass"), 1e-12);
  // The energy of Eq. 14 is the internal one.
  expect(1 - output("pressure") / pressure).toBeCloseTo(8.3e-5, 5);
  // The authors' states are that far from the first fit, and ours is measured from the last.
  expect(output("distance")).toBeCloseTo(0.0666, 3);
});

describe("at the paper's N = J = M = 32", () => {
  const relativeChanges = ({ totals: { start: first, end } }, names) =>
    largest(names.map((name) => (end[name] - first[name]) / first.mass));

  test("a periodic line keeps its spin density, and its entropies behave as in Fig. 6", async ({ annotate }) => {
    const changes = { "constants.B": 0, "time.end": 0.2, "output.historyEvery": 5 };
    const { summary, out } = await runExample("spin-periodic", changes, { threads: 2 });
    await below(annotate, "drift", relativeChanges(summary, ["mass", "totalSpinX", "totalSpinY", "totalSpinZ"]), 1e-11);
    const {
      totalEntropy,
      localRelativeEntropy: local,
      globalRelativeEntropy: global,
    } = readColumns(join(out, "history.csv"));
    expect(range(5).map((n) => totalEntropy[n + 1] > totalEntropy[n] && global[n + 1] < global[n])).toEqual(
      Array(5).fill(true),
    );
    // Of the two terms of Eq. 74, that between the local and the global equilibrium dominates.
    expect(local.at(-1)).toBeLessThan(global.at(-1) - local.at(-1));
  });

  test.for(["heat", "twist"])("the Maxwell walls of the case %s keep the mass", async (name, { annotate }) => {
    const { summary } = await runExample(
      `spin-maxwell-${name}`,
      { "grid.x.cells": 6, "time.end": 0.03 },
      { threads: 2 },
    );
    await below(annotate, "drift", relativeChanges(summary, ["mass"]), 1e-11);
  });
});
