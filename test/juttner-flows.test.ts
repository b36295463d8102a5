import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readColumns } from "../api/run/table.js";
import { ballisticTube, inviscidTube } from "../generator/exact/massless-riemann.js";
import { REFERENCE, tube, tubeError } from "./support/juttner.js";
import {
  BACKENDS,
  createSolver,
  distance,
  largest,
  leading,
  LONG,
  relativeDistance,
  run,
  slowTest,
  total,
  valueAt,
} from "./support/tools.js";

const [STRONG, , PLANAR] = REFERENCE.riemann;
const unit = (cells) => ({ from: 0, to: 1, cells });

describe("shock tubes", () => {
  test.each(REFERENCE.riemann)(
    "the exact solutions equal the reference (d = $d, $PL | $PR)",
    ({ d, nL, PL, nR, PR, w, ...profiles }) => {
      const sides = [
        { density: nL, pressure: PL, ux: 0 },
        { density: nR, pressure: PR, ux: 0 },
      ];
      for (const [name, solve] of Object.entries({ inviscid: inviscidTube, ballistic: ballisticTube })) {
        const { n, P, u } = profiles[name];
        const found = w.map(solve(d, ...sides)).flatMap(({ density, pressure, ux }) => [density, pressure, ux]);
        expect(
          distance(
            found,
            w.flatMap((_, i) => [n[i], P[i], u[i]]),
          ),
        ).toBeLessThan(1e-12);
      }
    },
  );

  test.each(
    leading(1, [
      [STRONG, 0, { order: 5, directions: 6 }],
      [STRONG, 1, { order: 5, directions: 24 }],
      [PLANAR, 0, { order: 5, directions: 48 }],
    ]),
  )("viscous profiles are right to 2e-3 (%#)", LONG, async (problem, n, options) => {
    expect(await tubeError(problem, problem.viscous[n], options, problem.viscous[n].tau_over_t, 600)).toBeLessThan(
      2e-3,
    );
  });

  slowTest("the ballistic profile is right to 2e-3 with 200 directions", async () => {
    expect(await tubeError(STRONG, STRONG.ballistic, { order: 2, directions: 200 }, Infinity, 300)).toBeLessThan(2e-3);
  });

  test.each([0.002, 1e-9, 0])("tau/t = %d gives the inviscid plateau to 1e-3, at the same time step", async (ratio) => {
    const { final, summary } = await run(tube(STRONG, { order: 5, directions: 6 }, 0.8 * ratio, 800), {
      backend: "native",
    });
    expect(summary.steps).toBe(640);
    expect(
      distance(
        ["pressure", "ux"].map((name) => valueAt(final.x, final[name], 0.8 * 0.25)),
        [STRONG.plateau.P, STRONG.plateau.u],
      ),
    ).toBeLessThan(1e-3);
  });

  test("a run writes the exact curves, and its distance from them falls with tau", async () => {
    const runs = [];
    for (const tau of [0.02, 0.002]) runs.push(await run(tube(STRONG, { order: 3 }, tau, 200)));
    const [viscous, thin] = runs.map(({ summary }) => summary.differences.inviscid.pressure.mean);
    expect(thin).toBeLessThan(viscous / 3);
    expect(readColumns(join(runs[0].out, "reference-inviscid.csv")).pressure[120]).toBeCloseTo(STRONG.plateau.P, 12);
  });
});

test.each(leading(1, REFERENCE.bjorken))(
  "Bjorken flow is right to 1e-5 (tau = $tau0_over_t0, power $power)",
  LONG,
  async (flow) => {
    const setup = {
      initial: { density: 1, pressure: 1 },
      parameters: { tau: flow.tau0_over_t0, power: flow.power, referenceEnergyDensity: 3 },
    };
    const solver = await createSolver(
      { model: "juttner", options: { geometry: "bjorken", order: 40, radialOrder: 2 } },
      setup,
    );
    flow.t_over_t0.forEach((t, n) => {
      solver.advanceTo(t);
      const [energy, along, across] = ["energyDensity", "longitudinalPressure", "transversePressure"].map(
        (name) => solver.output(name)[0],
      );
      expect(Math.abs(energy / 3 / flow.eps_over_eps0[n] - 1)).toBeLessThan(1e-5);
      expect(Math.abs(along / across / flow.PL_over_PT[n] - 1)).toBeLessThan(1e-5);
    });
  },
);

describe("a shear wave", () => {
  /** η, from the decay of the wave once its stress has built up. */
  async function viscosity({ stat, d, m, T, mu_over_T: alpha, eps, P, alpha0 = 0 }, parameters) {
    const options = {
      order: 3,
      dimensions: d,
      mass: Number(m),
      statistics: { MJ: "boltzmann", FD: "fermi", BE: "bose" }[stat],
      referenceAlpha: Number(alpha0),
    };
    const initial = {
      temperature: Number(T),
      chemicalPotential: alpha * T,
      uy: (x) => 1e-4 * Math.sin(2 * Math.PI * x),
    };
    const solver = await createSolver({ model: "juttner", options }, { grid: { x: unit(96) }, initial, parameters });
    const [early, late] = [0.2, 0.6].map((time) => (solver.advanceTo(time), largest(solver.output("uy"))));
    return (Math.log(early / late) / 0.4 / (2 * Math.PI) ** 2) * (Number(eps) + Number(P));
  }

  test.each(
    leading(
      1,
      [8, 9, 11, 12, 13].map((n) => REFERENCE.equilibria[n]),
    ),
  )("decays at Chapman and Enskog's rate ($stat, d = $d, m = $m)", async (state) => {
    expect(
      Math.abs((await viscosity(state, { tau: 0.01 })) / (0.01 * state.P * state.eta_over_P_tau) - 1),
    ).toBeLessThan(0.01);
  });

  test.each(
    leading(
      1,
      [1, 12].map((n) => REFERENCE.equilibria[n]),
    ),
  )("decays at the rate that etaOverS asks for ($stat, m = $m)", LONG, async (state) => {
    const entropy = (Number(state.eps) + Number(state.P)) / state.T - state.mu_over_T * state.density;
    expect(Math.abs((await viscosity(state, { etaOverS: 0.003 })) / (0.003 * entropy) - 1)).toBeLessThan(0.01);
  });
});

test.each([
  ["weno5", 2.8],
  ["upwind", 0.8],
])("%s converges on a smooth wave at order %d or more", async (transport, least) => {
  const flow = {
    model: "juttner",
    options: { transport },
    parameters: { tau: 0.1 },
    initial: { pressure: "1 + 0.2 sin(2 pi x)" },
    time: { end: 0.25 },
  };
  const amplitudes = [];
  for (const cells of [32, 64, 128]) {
    const { final } = await run({ ...flow, grid: { x: unit(cells) } });
    amplitudes.push(total(final.x.map((x, n) => final.ux[n] * Math.cos(2 * Math.PI * x))) / cells);
  }
  expect(Math.log2(Math.abs((amplitudes[1] - amplitudes[0]) / (amplitudes[2] - amplitudes[1])))).toBeGreaterThan(least);
});

describe("boundaries and grids", () => {
  const bump = {
    model: "juttner",
    parameters: { tau: 0.05 },
    initial: { temperature: "1 + 0.3 cos(pi x)" },
    time: { steps: 40 },
  };

  test("a wall acts as a mirror image", async () => {
    const walled = await run({ ...bump, grid: { x: unit(20) }, boundaries: { x: "wall" } });
    const doubled = await run({ ...bump, grid: { x: { from: -1, to: 1, cells: 40 } } });
    expect(largest(walled.final.ux)).toBeGreaterThan(0.05);
    expect(distance(walled.final.ux, doubled.final.ux.slice(20))).toBeLessThan(1e-13);
  });

  test("a supersonic inflow fills the tube with its state, which may depend on time", async () => {
    const inflow = { type: "inflow", density: "t < 1 ? 1.5 : 2", ux: 0.7 };
    const { final } = await run({
      ...bump,
      options: { order: 5 },
      initial: { ux: 0.7 },
      parameters: { tau: 0.002 },
      grid: { x: unit(30) },
      boundaries: { x: { low: inflow, high: "outflow" } },
      time: { end: 16 },
    });
    expect(
      distance(
        final.density,
        final.x.map(() => 2),
      ),
    ).toBeLessThan(2e-3);
  });

  test("tau may differ from place to place", async () => {
    const pulses = {
      ...bump,
      grid: { x: { from: -1, to: 1, cells: 200 } },
      initial: { temperature: "1 + 0.3 exp(-400 (abs(x) - 0.5)^2)" },
      time: { end: 0.15 },
    };
    const [mixed, left, right] = [
      await run({ ...pulses, parameters: { tau: "x < 0 ? 0.01 : 1" } }),
      await run({ ...pulses, parameters: { tau: 0.01 } }),
      await run({ ...pulses, parameters: { tau: 1 } }),
    ];
    expect(distance(left.final.ux, right.final.ux)).toBeGreaterThan(0.01);
    expect(distance(mixed.final.ux, [...left.final.ux.slice(0, 100), ...right.final.ux.slice(100)])).toBeLessThan(1e-9);
  });

  test.each(leading(1, ["z", "x", "y"]))("a wave along %s of a solid grid is that of a line", LONG, async (axis) => {
    const wave = { ...bump, options: { order: 4 }, parameters: { tau: 0.002 }, time: { end: 0.3, dt: 0.004 } };
    const line = await run({ ...wave, grid: { x: unit(24) }, boundaries: { x: "wall" } });
    const grid = { x: unit(1), y: unit(1), z: unit(1), [axis]: unit(24) };
    const solid = await run({
      ...wave,
      grid,
      boundaries: { [axis]: "wall" },
      initial: { temperature: `1 + 0.3 cos(pi ${axis})` },
    });
    // Only x is the polar axis of the directions, so only there is the discrete problem the same.
    expect(relativeDistance(solid.final[`u${axis}`], line.final.ux)).toBeLessThan(axis === "x" ? 1e-11 : 1e-3);
  });

  slowTest("a closed box keeps its particles and energy, and the back ends agree", async () => {
    const box = {
      ...bump,
      options: { mass: 1, order: 2 },
      grid: { x: unit(13), y: unit(9) },
      boundaries: { x: "wall", y: "wall" },
      initial: { temperature: "1 + 0.3 cos(pi x) y", uy: "0.2 x" },
    };
    const runs = [];
    for (const backend of BACKENDS) runs.push(await run(box, { backend }));
    for (const {
      summary: { totals },
      final,
    } of runs) {
      expect(
        relativeDistance([totals.end.particles, totals.end.energy], [totals.start.particles, totals.start.energy]),
      ).toBeLessThan(1e-13);
      expect(distance(Object.values(final).flat(), Object.values(runs[0].final).flat())).toBeLessThan(1e-11);
    }
  });
});
