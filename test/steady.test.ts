import { expect, test } from "vitest";
import { planCase } from "../api/case/plan.js";
import { explainUnsteady } from "../cli/unsteady.js";
import { leading, run, slowTest } from "./support/tools.js";

const backend = "wasm";
const output = { vtk: false, npz: false };
const couette = (ux, time = {}) => ({
  model: "hermite-lattice",
  grid: { x: { cells: 2 }, y: { cells: 4 } },
  boundaries: { y: { low: "wall", high: { type: "wall", ux } } },
  time: { until: "steady", steps: 6000, ...time },
  output,
});

test.each(
  leading(2, [
    ["t < 500 ? 0 : 0.05", 500],
    ["0.05 tanh(t / 200)", 1900],
    ["t < 100 ? 0 : 0.05", 100],
    ["t < 3000 ? 0.02 : 0.05", 3000],
    ["2000 < t < 2010 and x < 1 ? 0 : 0.05", 2010],
    ["0.05 min(t / 500, 1)", 500],
    ["0.05 exp(t / 50) / (1 + exp(t / 50))", 900],
  ]),
)("a wall at %s is steady soon after t = %d", async (ux, rest) => {
  const { summary, final } = await run(couette(ux), { backend });
  expect(summary.status).toBe("finished");
  expect(summary.steps).toBeGreaterThan(rest);
  expect(summary.steps).toBeLessThanOrEqual(rest + 400);
  expect(final.ux.at(-1)).toBeCloseTo((0.05 * 3.5) / 4, 9);
  expect(planCase(couette(ux)).warnings).toEqual([]);
});

test.each(leading(1, ["0.05 sin(2 pi t / 100)", "mod(t, 4000) < 3000 ? 0.05 : 0", "t < 1e5 ? 0 : 0.05"]))(
  "a wall at %s is not steady, and the run says why",
  async (ux) => {
    const { summary, out } = await run(couette(ux, { steps: 2000 }), { backend });
    expect(summary).toMatchObject({ status: "not-steady", steps: 2000, changing: { input: "boundaries.y.high.ux" } });
    expect(explainUnsteady(summary, out)).toContain("boundaries.y.high.ux still changes");
    expect(planCase(couette(ux)).warnings).toEqual([expect.stringContaining("cannot become steady")]);
  },
);

slowTest("a parameter that starts late is waited for", async () => {
  const flow = { ...couette(0), parameters: { forceX: "t < 700 ? 0 : 1e-4" } };
  expect((await run(flow, { backend })).summary.steps).toBeGreaterThan(700);
});

// Without collisions, a lattice carries any pattern round a ring for ever.
test.each(leading(1, [100, 25, 2]))("a flow that returns by itself every %d steps is not steady", async (cells) => {
  const ring = { model: "hermite-lattice", parameters: { tau: 1e15 }, grid: { x: { cells } }, output };
  const flow = {
    ...ring,
    initial: { density: `1 + 0.01 sin(2 pi x / ${cells})` },
    time: { until: "steady", steps: 10_000 },
  };
  const { summary, out } = await run(flow, { backend });
  expect(summary.status).toBe("not-steady");
  expect(explainUnsteady(summary, out)).toContain("may oscillate");
});
