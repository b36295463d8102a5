import { expect, test } from "vitest";
import { range } from "../generator/algebra/lists.js";
import { add, mul, neg, NEVER, pow } from "../generator/ir/build.js";
import { iterate, load, store } from "../generator/ir/control.js";
import { Frame } from "../generator/models/relativistic-euler/grp/frame.js";
import { rateAtFace } from "../generator/models/relativistic-euler/grp/rate.js";
import { solveFace } from "../generator/models/relativistic-euler/grp/riemann.js";
import { withFourVelocity, withThreeVelocity } from "../generator/models/relativistic-euler/grp/variables.js";
import { derivativeAlong } from "../generator/models/relativistic-euler/grp/vectors.js";
import { weightsOf } from "../generator/models/relativistic-euler/grp/weights.js";
import { fluxOf, stateOf, TIME } from "../generator/numerics/relativistic/gas.js";
import { simpleWaveError, tableRow, VACUUM, wasm } from "./support/grp.js";
import { sweep } from "./support/kernel.js";
import { drifts, runExample } from "./support/quantum.js";
import { distance, fixture, largest, leading, relativeDistance } from "./support/tools.js";

const { faces, tables } = fixture("grp");

test.each(leading(1, [0, 1]))(
  "along axis %i, a face has the state and the rates of a separate program",
  async (axis) => {
    const turned = ([first, x, y, last]) => (axis === 0 ? [first, x, y, last] : [first, y, x, last]);
    const ordered = (values) => [values[0], values[3], ...turned(values).slice(1, 3)];
    const rows = faces.map(({ gamma, left, right, left_slope, right_slope, source }) => [
      ...[left, right, left_slope, right_slope].flatMap(ordered),
      ...turned(source),
      gamma,
    ]);
    const given = range(5).map((n) => range(4).map((q) => load("given", 4 * n + q)));
    const frame = new Frame(load("given", 20), axis);
    const riemann = solveFace(frame, given.slice(0, 2).map(withFourVelocity));
    const state = riemann.near.frame.primitiveOf(riemann.point);
    const rate = rateAtFace(
      riemann,
      [0, 1].map((n) => derivativeAlong(withFourVelocity, given[n], given[n + 2])),
      given[4],
    );
    const forms = [
      withThreeVelocity,
      ...[TIME, axis].map((direction) => (at) => fluxOf(frame.eos, stateOf(at), direction)),
    ];
    const body = [...withThreeVelocity(state), ...forms.flatMap((form) => derivativeAlong(form, state, rate))].map(
      (value, n) => store("found", n, value),
    );
    const { found } = await sweep(
      "wasm",
      body,
      rows[0].map((_, n) => rows.map((row) => row[n])),
      body.length,
    );
    faces.forEach(({ name, V, dV_dt, dU_dt, dF_dt }, cell) =>
      [ordered(V), ordered(dV_dt), turned(dU_dt), turned(dF_dt)].forEach((expected, n) => {
        const error = relativeDistance(
          range(4).map((q) => found[4 * n + q][cell]),
          expected,
        );
        expect(error, `${name} ${n}`).toBeLessThan(n === 0 ? 1e-8 : 1e-6);
      }),
    );
  },
);

test.each([
  ["constant", 1.2401e-8],
  ["rational", -2.5789e-8],
  ["linear", 4.2151e-8],
])("the two stages with a %s alpha have the known error on y' = -y²", async (alpha, error) => {
  const dt = load("given", 0);
  const { reach, bend, early, late } = weightsOf(alpha, dt);
  const [slope, rate] = [(y) => neg(pow(y, 2)), (y) => mul(2, pow(y, 3))];
  const { values } = iterate("step", 40, { y: 1 }, ([y]) => {
    const stage = add(y, mul(reach, dt, add(slope(y), mul(bend, dt, rate(y)))));
    return { next: [add(y, mul(dt, add(slope(y), mul(dt, early, rate(y)), mul(dt, late, rate(stage)))))], done: NEVER };
  });
  const { found } = await sweep("wasm", [store("found", 0, values[0])], [[1 / 40]], 1);
  expect(Math.abs((found[0][0] - 0.5) / error - 1)).toBeLessThan(1e-3);
});

test("the sine wave has the errors of the paper's Table 1", async () => {
  const [{ l1, l2, linf }, row] = [tables[0], await tableRow("grp-sine", 20)];
  expect(distance([row.l1 / l1[2], row.l2 / l2[2], row.linf / linf[2]], [1, 1, 1])).toBeLessThan(0.01);
});

test("a steepening sound wave has the known error", async () => {
  expect(Math.abs(Math.log2((await simpleWaveError(160, 1, 0.4)) / 6.4e-8))).toBeLessThan(1);
});

test("gases that part and leave a vacuum are mended, counted and conserve", async () => {
  const { summary } = await runExample("grp-tube-4", VACUUM, wasm);
  expect(Math.min(summary.repairs.firstOrder, summary.repairs.flatEdge)).toBeGreaterThan(0);
  expect(largest(drifts(summary))).toBeLessThan(1e-13);
});

test.each([
  [{ "options.eos": "synge" }, /grp is made for eos: ideal/],
  [{ "initial.levelSet": "x" }, /grp carries no level set/],
  [{ "parameters.shockRatio": 0.9 }, /shockRatio must be .* from 1/],
  [{ "time.dt": 0.01 }, /dt is too long/],
])("a tube with %o is refused", async (changes, message) => {
  await expect(runExample("grp-tube-1", changes, wasm)).rejects.toThrow(message);
});
