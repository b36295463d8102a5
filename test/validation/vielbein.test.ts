import { expect, test } from "vitest";
import { runExample, smoothValueAt } from "../support/quantum.js";
import { distance, largest, run } from "../support/tools.js";
import { channel, couetteErrors, expectWithin, REFERENCE, rules, zerosOf } from "../support/vielbein.js";

const { transition, hydrodynamic, ballistic, poiseuille } = REFERENCE;
const transitionAt = (knudsen) => transition.find(({ Kn, Omega }) => Kn === knudsen && Omega > 0.7);
const PAPER = { "options.stepping": "explicit", "time.dt": 1e-3 };
/** The coefficient of the flow rate between plates, which is smooth in the logarithm of the rarefaction. */
const flowCoefficient = (delta) =>
  delta > 10
    ? delta / 6 + 1.0162 + (poiseuille.G.at(-2) - 10 / 6 - 1.0162) * (10 / delta)
    : smoothValueAt(poiseuille.delta.map(Math.log), poiseuille.G, Math.log(delta));

test.for([
  [
    "at Kn = 1",
    [
      "transition",
      { ...PAPER, ...rules("HH(4;24)", "H(4;11)"), "parameters.knudsen": 1, "time.end": 12 },
      transitionAt(1),
    ],
    { u: 1.5e-2, torque: 5e-3 },
  ],
  [
    "at Kn = 0.001",
    ["hydrodynamic", PAPER, hydrodynamic[0]],
    { u: 7e-3, density: 7e-4, temperature: 7e-4, torque: 1.5e-2 },
  ],
  [
    "there with implicit collisions",
    ["hydrodynamic", { "options.stepping": "implicit" }, hydrodynamic[0]],
    { u: 7e-3, density: 7e-4, temperature: 7e-4, torque: 1.5e-2 },
  ],
  ["there at a low speed", ["low-mach", { "grid.x.cells": 32 }, hydrodynamic[2]], { u: 7e-3, torque: 1.5e-2 }],
  [
    "without collisions",
    ["ballistic", { "time.dt": 5e-4 }, ballistic[0]],
    { u: 2e-2, density: 7e-3, temperature: 3e-3, torque: 6e-3 },
  ],
])("Couette flow is right %s", async ([, flow, bounds], { annotate }) => {
  await annotate(expectWithin(await couetteErrors(...flow), { wallTorque: 2e-2, ...bounds }));
});

test.for(transition)(
  "the rules that a case chooses hold it at Kn = $Kn and a speed of $Omega",
  async (reference, { annotate }) => {
    const changes = { ...rules("", ""), "parameters.knudsen": reference.Kn, "constants.omega": reference.Omega };
    const errors = await couetteErrors(
      "transition",
      { ...changes, "time.end": Math.max(12, 1.6 / reference.Kn) },
      reference,
    );
    await annotate(expectWithin(errors, { u: 2e-2, density: 7e-3, temperature: 3e-3, torque: 1e-2 }));
  },
);

test("the f sqrt(g) form gives the same flow, with an error in the density that is of first order", async ({
  annotate,
}) => {
  const on = (cells) =>
    couetteErrors("transition", { "options.form": "weighted", "grid.x.cells": cells }, transitionAt(0.1));
  const [coarse, fine] = [await on(32), await on(64)];
  await annotate(`${coarse.density} ${fine.density}`);
  expectWithin(fine, { u: 5e-3, temperature: 1.5e-3, torque: 5e-3, wallTorque: 5e-3 });
  expect(Math.log2(coarse.density / fine.density)).toBeCloseTo(1, 0);
});

test("200 half-range nodes follow 40", async ({ annotate }) => {
  const early = { "time.end": 0.03, "options.ruleY": "HH(2;3)" };
  const [few, many] = [
    await runExample("couette-ballistic", early),
    await runExample("couette-ballistic", { ...early, "options.ruleX": "HH(4;200)" }),
  ];
  const { start, end } = many.summary.totals;
  expect(end.mass / start.mass).toBeCloseTo(1, 12);
  expect(many.final.uy[0]).toBeGreaterThan(0.3);
  await annotate(expectWithin({ u: distance(few.final.uy, many.final.uy) }, { u: 1e-3 }));
});

test("cylinders that turn together reach the exact density", async ({ annotate }) => {
  const { density, uy } = (await runExample("couette-rigid")).summary.differences["rigid-rotation"];
  await annotate(expectWithin({ density: density.max, u: uy.max / 0.5 }, { density: 7e-4, u: 7e-3 }));
});

const slab = { model: "vielbein", map: "stretched", grid: { x: { cells: 24 } }, boundaries: { x: "wall" } };

test("a force along plates drives the flow rate of the linearised equation, and the walls bear it", async ({
  annotate,
}) => {
  const [delta, force] = [2, 1e-3];
  const { summary } = await run({
    ...slab,
    parameters: { knudsen: Math.SQRT1_2 / delta, forceY: force },
    time: { end: 20 },
  });
  const { walls } = summary;
  expect((walls["x.low"].lift + walls["x.high"].lift) / force).toBeCloseTo(1, 4);
  // The flow is even about x = 1/2, so its angular momentum is half its rate.
  const rate = 2 * summary.totals.end.angularMomentum;
  await annotate(
    expectWithin({ rate: Math.abs((rate * Math.SQRT2) / force / flowCoefficient(delta) - 1) }, { rate: 5e-3 }),
  );
});

test("a force across them builds the barometric density", async ({ annotate }) => {
  const exact = { density: "0.5 exp(0.5 x) / (exp(0.5) - 1)", temperature: 1 };
  const { summary } = await run({ ...slab, parameters: { forceX: 0.5 }, exact, time: { end: 20 } });
  const { density, temperature } = summary.differences.exact;
  await annotate(
    expectWithin({ density: density.max, temperature: temperature.max }, { density: 1e-3, temperature: 1e-3 }),
  );
});

/** Eq. 6.49, at y = 0. */
const pressureDrop = (y, { pressure }, rate) =>
  (smoothValueAt(y, pressure, 0) - smoothValueAt(y, pressure, 100 / 6)) / rate ** 2;

test("the channel at Re = 100 separates as an incompressible flow does", async ({ annotate }) => {
  const { wall, column, y } = await channel("incompressible");
  const { separation_reattachment: ends, dP_wall, profile_uy, profile_at_y } = REFERENCE.channel;
  const zeros = zerosOf(y, wall.shear);
  const drop = pressureDrop(y, wall, 0.1);
  const middle = smoothValueAt(y, column("uy", 0), profile_at_y) / 0.1;
  const errors = {
    vortex: distance(zeros, ends),
    pressure: Math.abs(drop / dP_wall[0] - 1),
    u: Math.abs(middle / profile_uy[0] - 1),
  };
  expectWithin(errors, { vortex: 0.6, pressure: 0.05, u: 0.05 });
  await annotate(JSON.stringify({ zeros, drop, middle }));
});

test("at a high Mach number it still separates, and the pressure upstream is higher, as in Fig. 25", async ({
  annotate,
}) => {
  const { wall, y, summary } = await channel("compressible");
  const [zeros, drop] = [zerosOf(y, wall.shear), pressureDrop(y, wall, 0.5)];
  await annotate(JSON.stringify({ zeros, drop }));
  expect([zeros.length, summary.repairs.narrowRange]).toEqual([2, 0]);
  // The paper gives no number, so the rise must exceed what the incompressible flow is held to.
  expect(drop).toBeGreaterThan(0.95 * REFERENCE.channel.dP_wall[0]);
});

test("at Kn = 0.1 it has none, and the pressure falls as between plates", async ({ annotate }) => {
  const { wall, column, y } = await channel("rarefied", { "grid.x.cells": 12, "grid.y.cells": 32, "time.end": 110 });
  expect(zerosOf(y, wall.shear)).toEqual([]);
  const [before, after] = [20, 30].map((place) => smoothValueAt(y, column("pressure", 0), place));
  // Eqs. 6.51 and 6.53, which take the density to be 1. It has fallen by 4% there.
  const errorAt = (density) => {
    const expected = 0.1 / (Math.SQRT2 * 1.982 ** 2 * flowCoefficient((Math.SQRT2 * 1.982 * density) / 0.1));
    return Math.abs((before - after) / 10 / expected - 1);
  };
  const errors = { printed: errorAt(1), local: errorAt(smoothValueAt(y, column("density", 0), 25)) };
  await annotate(expectWithin(errors, { printed: 0.05, local: 0.02 }));
});

test("Cartesian momenta give the same flow, but their vorticity oscillates along the wall", async ({ annotate }) => {
  const flow = {
    "parameters.knudsen": 0.2,
    "map.strength": 0.95,
    "grid.x.cells": 15,
    "grid.y.cells": 100,
    "time.end": 2,
  };
  const frame = await channel("rarefied", { ...flow, ...rules("HH(4;6)", "H(4;5)") });
  const cartesian = await channel("rarefied", {
    ...flow,
    ...rules("HH(4;6)", "HH(4;6)"),
    "options.momenta": "cartesian",
  });
  const differenced = (values) => values.slice(1).map((value, n) => value - values[n]);
  // At the inlet the two differ by their rules along y, so this is the stretch that widens.
  const widening = ({ column }, output, line) => column(output, line).slice(16, 60);
  const [smooth, rough] = [frame, cartesian].map((result) =>
    largest([1, 2, 3, 4].reduce(differenced, widening(result, "vorticity", -1))),
  );
  const errors = {
    u: distance(widening(frame, "uy", 0), widening(cartesian, "uy", 0)) / 0.1,
    roughness: smooth / rough,
  };
  await annotate(expectWithin(errors, { u: 1e-3, roughness: 0.1 }));
});

test("the two walls of a bearing bear opposite loads, and take back the work as heat", async ({ annotate }) => {
  const { summary } = await runExample("bearing", {
    "grid.x.cells": 15,
    "grid.y.cells": 32,
    "options.ruleX": "HH(3;4)",
  });
  const { "x.low": shaft, "x.high": sleeve } = summary.walls;
  const errors = {
    force: Math.hypot(shaft.drag + sleeve.drag, shaft.lift + sleeve.lift) / shaft.lift,
    torque: Math.abs(sleeve.torque / shaft.torque + 1),
    heat: Math.abs((shaft.heat + sleeve.heat) / (0.3 * shaft.torque) + 1),
  };
  expect(shaft.lift).toBeGreaterThan(0.05);
  await annotate(expectWithin(errors, { force: 0.01, torque: 0.02, heat: 0.02 }));
});

test("a sector of a ring with its walls along xi is the Couette flow of one axis", async () => {
  const { final: line } = await runExample("couette-transition", {
    "map.strength": 0,
    "time.end": 2,
    "time.dt": 0.005,
  });
  const { final: sector } = await run({
    ...{ model: "vielbein", options: { ruleX: "H(4;5)", ruleY: "HH(3;4)", relaxation: "free-path" } },
    map: { shape: "cylinder", radius: 1, outer: 2, growth: 0 },
    grid: { x: { to: 0.001, cells: 2 }, y: { cells: 16 } },
    boundaries: { y: { low: { type: "wall", ux: "-sqrt(1/2) y", uy: "sqrt(1/2) x" }, high: "wall" } },
    time: { end: 2, dt: 0.0002 },
  });
  const radial = (values) => values.filter((_, cell) => cell % 2 === 0);
  // xi runs clockwise.
  expect(
    distance(
      radial(sector.uXi),
      line.uy.map((u) => -u),
    ),
  ).toBeLessThan(1e-5);
  expect(distance(radial(sector.temperature), line.temperature)).toBeLessThan(1e-5);
});
