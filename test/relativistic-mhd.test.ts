import { expect, test } from "vitest";
import { range } from "../generator/algebra/lists.js";
import { exact } from "../generator/ir/build.js";
import { load, store } from "../generator/ir/control.js";
import { mediumOf, Plasma } from "../generator/models/relativistic-mhd/plasma.js";
import { beamOf, meet } from "../generator/models/relativistic-mhd/splitting.js";
import { TIME } from "../generator/numerics/relativistic/gas.js";
import { sweep } from "./support/kernel.js";
import { densityError, plateauError, STATE } from "./support/mhd.js";
import { drifts, meanSize, runExample } from "./support/quantum.js";
import {
  BACKENDS,
  createSolver,
  distance,
  fixture,
  largest,
  leading,
  relativeDistance,
  run,
  seeded,
  slowTest,
  total,
} from "./support/tools.js";

const { points, faces, tubes } = fixture("relativistic-mhd");
const model = "relativistic-mhd";
const wasm = { backend: "wasm" };
/** C repays its compiler over many tubes, but not over one. */
const [QUICKEST = wasm] = leading(0, [{ backend: "auto" }]);
const KINETIC = { "options.flux": "kinetic" };

function primitiveOf([density, pressure, ux, uy, uz, by, bz]) {
  return [
    density,
    pressure,
    ...[ux, uy, uz].map((speed) => speed / Math.sqrt(1 - ux ** 2 - uy ** 2 - uz ** 2)),
    by,
    bz,
  ];
}

/** Runs a graph of the plasma on rows of [gamma, bx, ...values], and gives its lists for each row. */
async function evaluate(eos, rows, graph) {
  const [gamma, bx, ...values] = rows[0].map((_, n) => load("given", n));
  const lists = graph(new Plasma(mediumOf(eos, gamma, bx)), values);
  const body = lists.flat().map((value, n) => store("found", n, value));
  const columns = rows[0].map((_, n) => rows.map((row) => row[n]));
  const { found } = await sweep("wasm", body, columns, body.length);
  return rows.map((_, row) => lists.map((_, k) => range(7).map((q) => found[7 * k + q][row])));
}

test.each(["ideal", "ultrarelativistic"])("the %s gas has the tensors and beams of a separate program", async (eos) => {
  const own = points.filter(({ model: [, mass] }) => mass === Number(eos === "ideal"));
  const rows = own.map(({ model: [gamma, , bx], state, W }) => [gamma, bx, ...primitiveOf(state), ...W]);
  const found = await evaluate(eos, rows, (plasma, values) => {
    const [state, W] = [values.slice(0, 7), values.slice(7)];
    const [up, down] = [1, -1].map((sign) => beamOf(plasma, state, sign));
    const recovered = plasma.recover(W, [1, 1, 0, 0, 0].map(exact)).primitive;
    return [
      recovered,
      plasma.flux(state, TIME),
      plasma.flux(state, 0),
      up.flux,
      down.flux,
      up.conserved,
      down.conserved,
    ];
  });
  own.forEach(({ state, W, F, F_plus, F_minus, W_plus, W_minus }, n) => {
    const [recovered, ...tensors] = found[n];
    const [, flux, up, down] = tensors;
    expect(distance(tensors.flat(), [W, F, F_plus, F_minus, W_plus, W_minus].flat()) / W[4]).toBeLessThan(1e-11);
    expect(largest(flux.map((whole, q) => up[q] + down[q] - whole)) / W[4]).toBeLessThan(1e-12);
    const errors = primitiveOf(state).map((value, q) => (recovered[q] - value) / (value || 1));
    expect(largest(errors.with(1, 0))).toBeLessThan(1e-8);
    expect(Math.abs(errors[1])).toBeLessThan(state[2] === 0.999 ? 1e-6 : 1e-8);
  });
});

test("the beams of a face merge and blend as in a separate program", async () => {
  const rows = faces.map(({ model: [gamma, , bx], chi, left, right }) => [
    ...[gamma, bx, chi],
    ...[left, right].flatMap(primitiveOf),
  ]);
  const found = await evaluate("ideal", rows, (plasma, [chi, ...sides]) => {
    const { merged, flux } = meet(plasma, sides.slice(0, 7), sides.slice(7), chi);
    return [merged, flux];
  });
  faces.forEach(({ interface_state, F }, n) =>
    expect(distance(found[n].flat(), [...primitiveOf(interface_state), ...F])).toBeLessThan(1e-9),
  );
});

test("the state is recovered up to a Lorentz factor of 1000, in cold gas and in strong fields, from a bad guess", async () => {
  const random = seeded(7);
  const vector = (size) => range(3).map(() => size * (2 * random() - 1));
  const dot = (a, b) => total(a.map((part, i) => part * b[i]));
  const states = range(2000).map(() => {
    const [B, u] = [vector(10 ** (4 * random() - 2)), vector(10 ** (4 * random() - 1))];
    const [gamma, pressure, guess] = [1.1 + 0.9 * random(), 10 ** (8 * random() - 5), 10 ** (12 * random() - 6)];
    const lorentz = Math.hypot(1, ...u);
    const [v, U] = [u.map((part) => part / lorentz), (1 + (gamma * pressure) / (gamma - 1)) * lorentz ** 2];
    // Eqs. 26 and 29.
    const Q = v.map((part, i) => (U + dot(B, B)) * part - dot(v, B) * B[i]);
    const energy = U - pressure + (dot(B, B) * (1 + dot(v, v)) - dot(v, B) ** 2) / 2;
    const soundSquared = (gamma * pressure * lorentz ** 2) / U;
    const blur = energy / (1 - dot(v, v) * soundSquared);
    return { pressure, blur, row: [gamma, B[0], guess, lorentz, ...Q, energy, B[1], B[2]] };
  });
  const found = await evaluate(
    "ideal",
    states.map(({ row }) => row),
    (plasma, [guess, ...W]) => [plasma.recover(W, [guess, guess, ...[0, 0, 0].map(exact)]).primitive],
  );
  // The energy is known to its last few bits, and the pressure moves by that over 1 - v² c².
  const errors = states.map(({ pressure, blur }, n) => (found[n][0][1] - pressure) / blur);
  expect(largest(errors)).toBeLessThan(1e-14);
});

/** The example, its chi, the errors of a separate program for central, kinetic and kinetic of order 1, and the plateaus' bound. */
const TUBES = {
  test1_gamma2: ["mhd-brio-wu", 0.5, [1.7e-3, 1.9e-3, 1.2e-2], 0.015],
  test1_gamma53: ["mhd-brio-wu", 0.5, [1.4e-3, 1.5e-3, 9.2e-3], 0.015, { "parameters.gamma": "5/3" }],
  test2: ["mhd-blast", 0.5, [6.9e-3, 1.6e-2, 6.3e-2], 0.015],
  test3: ["mhd-strong-blast", 0.7, [1.5e-2, 9.7e-2, 0.19]],
  test4: ["mhd-collision", 0.7, [0.13, 0.16, 0.59], 0.02],
  test5: ["mhd-seven-waves", 0.5, [1.8e-3, 2.9e-3, 1.3e-2], 0.015],
  test2_ultra: ["mhd-ultra-blast", 0.7, [6.9e-3, 1.1e-2, 6.3e-2], 0.015],
  test4_ultra: ["mhd-ultra-collision", 0.7, [0.25, 0.26, 0.79], 0.02],
};

async function runTube(name, flux, changes = {}, options = QUICKEST) {
  const [example, chi, , , own] = TUBES[name];
  const scheme = flux === "kinetic" && { ...KINETIC, "parameters.chi": chi };
  return (await runExample(example, { ...scheme, ...own, ...changes }, options)).final;
}

const everyTube = (flux) => Object.keys(TUBES).map((name) => [name, flux]);

test.each(leading(1, [...everyTube("central"), ...everyTube("kinetic")]))(
  "%s by the %s scheme is close to its exact solution",
  async (name, flux) => {
    const [final, tube, [, , errors, plateaus]] = [await runTube(name, flux), tubes[name], TUBES[name]];
    const top = largest(final.lorentz);
    expect(densityError(tube, final)).toBeLessThan(1.5 * errors[Number(flux === "kinetic")]);
    if (plateaus) expect(plateauError(tube, final)).toBeLessThan(plateaus);
    if (name === "test1_gamma2") expect(Math.abs(top - 1.457)).toBeLessThan(0.01);
    if (name === "test2") expect(Math.abs(top - 1.367)).toBeLessThan(0.025);
    if (name === "test3") expect(largest(final.density)).toBeGreaterThan(7.5);
    if (name === "test3") expect(Math.abs(top - 3.45)).toBeLessThan(0.15);
    if (!name.startsWith("test4")) return;
    const shocked = final.x.filter((_, i) => final.density[i] > tube.states[1][0] / 2);
    const places = [0, -1].map((end) => 0.5 + tube.t * tube.speeds.at(end)[0]);
    expect(1600 * distance([shocked[0], shocked.at(-1)], places)).toBeLessThan(3);
  },
);

test.each(leading(0, Object.keys(TUBES)))("%s at first order has the error of a separate program", async (name) => {
  const error = densityError(tubes[name], await runTube(name, "kinetic", { "options.order": 1 }));
  const [, second, first] = TUBES[name][2];
  expect(Math.abs(error / first - 1)).toBeLessThan(0.1);
  expect(error).toBeGreaterThan(1.5 * second);
});

slowTest("collisions sharpen Test 1, and free flight alone carries Test 3", async () => {
  const errorAt = async (chi) =>
    densityError(tubes.test1_gamma2, await runTube("test1_gamma2", "kinetic", { "parameters.chi": chi }));
  expect(await errorAt(0.5)).toBeLessThan(0.9 * (await errorAt(1)));
  const { density, lorentz } = await runTube("test3", "kinetic", { "parameters.chi": 1 });
  expect(largest(density)).toBeGreaterThan(7.5);
  expect(Math.abs(largest(lorentz) - 3.45)).toBeLessThan(0.15);
});

slowTest("slopes of the state carry Test 2 without losing its gas", async () => {
  const changes = { ...KINETIC, "options.slopes": "primitive", "parameters.chi": 0.5 };
  const { final, summary } = await runExample("mhd-blast", changes);
  expect(summary.repairs).toMatchObject({ firstOrder: 0, freeFlight: 0 });
  // That is of four million stages of cells.
  expect(summary.repairs.centralFlux).toBeLessThan(50);
  expect(densityError(tubes.test2, final)).toBeLessThan(TUBES.test2[2][1]);
});

// With w = 5 and B = 1 both along and across x, the jump conditions of Qy and By give 7 v^2 = 1 + v^4.
const ALFVEN = Math.sqrt(2 / (7 + Math.sqrt(45)));

test.each(
  leading(1, [
    [{ flux: "kinetic" }, 2],
    [{ flux: "central" }, 2],
    [{ flux: "kinetic", slopes: "primitive" }, 2],
    [{ flux: "kinetic", order: 1 }, 1],
    [{ flux: "central", order: 1 }, 1],
  ]),
)("with %o a circular Alfvén wave converges at order %i or faster", async (options, order) => {
  const [cosine, sine] = [Math.cos, Math.sin].map((wave) => (size) => (x) => size * wave(2 * Math.PI * x));
  const initial = { by: cosine(1), bz: sine(1), uy: cosine(-ALFVEN), uz: sine(-ALFVEN) };
  const errors = [];
  for (const cells of [100, 200]) {
    const setup = { grid: { x: { from: 0, to: 1, cells } }, parameters: { gamma: 4 / 3, bx: 1 }, initial };
    const solver = await createSolver({ model, options }, setup, wasm);
    solver.advanceTo(0.5);
    const by = solver.output("by");
    errors.push(meanSize([...solver.positions("x")].map((x, i) => by[i] - initial.by(x - 0.5 * ALFVEN))));
  }
  expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(order - 0.2);
});

test.each(
  leading(0, [
    ["mhd-strong-blast", {}],
    ["mhd-ultra-blast", { ...KINETIC, "parameters.chi": 0.5 }],
  ]),
)("in %s with %o every kind of repair conserves, and threads change no bit", async (example, scheme) => {
  const changes = { ...scheme, "grid.x.cells": 100, boundaries: "{}", "time.end": 0.2 };
  const [alone, shared] = [
    await runExample(example, changes, wasm),
    await runExample(example, changes, { ...wasm, threads: 2 }),
  ];
  expect(Math.min(...Object.values(alone.summary.repairs))).toBeGreaterThan(0);
  expect(largest(drifts(alone.summary))).toBeLessThan(1e-13);
  expect([shared.final, shared.summary.repairs]).toEqual([alone.final, alone.summary.repairs]);
});

test.each(leading(0, ["central", "kinetic"]))("the %s scheme is the same on all back ends", async (flux) => {
  const found = [];
  for (const backend of BACKENDS) {
    const final = await runTube("test5", flux, { "grid.x.cells": 50 }, { backend });
    found.push(STATE.flatMap((name) => [...final[name]]));
  }
  expect(found[0]).toEqual(found[1]);
  expect(relativeDistance(found[2], found[1])).toBeLessThan(1e-11);
});

test.each(leading(0, ["central", "kinetic"]))(
  "walls keep mass, energy and magnetic flux in the %s scheme",
  async (flux) => {
    const changes = { "options.flux": flux, "grid.x.cells": 50, "boundaries.x": "wall", "time.end": 2 };
    const { start, end } = (await runExample("mhd-seven-waves", changes, wasm)).summary.totals;
    expect(
      largest(["particles", "energy", "fieldY", "fieldZ"].map((name) => end[name] / start[name] - 1)),
    ).toBeLessThan(1e-12);
  },
);

test.each([
  [{ parameters: { gamma: 2.5 } }, /gamma must be .* at most 2/],
  [{ parameters: { chi: 0.5 } }, /chi goes with flux: kinetic/],
  [{ options: { flux: "kinetic" }, parameters: { chi: 1.5 } }, /chi must be .* to 1/],
  [{ options: { eos: "ultrarelativistic" }, parameters: { gamma: 1.5 } }, /no gamma to set/],
  [{ options: { slopes: "primitive" } }, /central scheme needs slopes: conserved/],
  [{ parameters: { bx: "x" } }, /bx must be one number/],
  [{ initial: { pressure: 0 } }, /pressure must be a finite number above 0/],
  [{ initial: { uy: 0.8, uz: "x > 9 ? 0.6 : 0" } }, /cell \(9\) .* must be below 1/],
  ...leading(0, [[{ initial: { pressure: 1e-9, by: 1e4 } }, /cell \(0\) .* pressure is lost in the rounding/]]),
])("a case with %j is refused", async (data, message) => {
  await expect(run({ model, grid: { x: { cells: 10 } }, ...data }, wasm)).rejects.toThrow(message);
});
