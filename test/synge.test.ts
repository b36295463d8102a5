import { expect, test } from "vitest";
import { range } from "../generator/algebra/lists.js";
import { exact } from "../generator/ir/build.js";
import { arriving, freeFlux, landauState } from "../generator/models/relativistic-euler/bgk/face.js";
import { simplifiedFlux } from "../generator/models/relativistic-euler/bgk/fluxes.js";
import { halfRange } from "../generator/models/relativistic-euler/bgk/half-range.js";
import { Moments } from "../generator/models/relativistic-euler/bgk/moments.js";
import {
  enthalpyOf,
  listOf,
  signalSpeeds,
  stateOf,
  TIME,
  unitVectors,
} from "../generator/numerics/relativistic/gas.js";
import { recover } from "../generator/numerics/relativistic/recovery.js";
import { syngeGas } from "../generator/numerics/relativistic/synge.js";
import { runExample } from "./support/quantum.js";
import { evaluate, waveError } from "./support/synge.js";
import { distance, fixture, leading, LONG, relativeDistance } from "./support/tools.js";

const { thermodynamics, recovery, moments, fluxes, tables } = fixture("synge");
const wasm = { backend: "wasm" };
const listed = ([density, ux, uy, pressure]) => [
  density,
  pressure,
  ...[ux, uy].map((speed) => speed / Math.sqrt(1 - ux ** 2 - uy ** 2)),
];

test("the enthalpy and the speed of sound are Synge's, and reach the cold and the massless gas", async () => {
  const states = [...thermodynamics.map(([zeta]) => [1, 1 / zeta]), [1, 0], [1, 1e100]];
  const found = await evaluate(states, (given) => {
    const state = stateOf([...given, exact(0)]);
    return [enthalpyOf(syngeGas, state), signalSpeeds(syngeGas, state, 0)[1], syngeGas(state.pressure)];
  });
  thermodynamics.forEach(([zeta, h, sound], n) =>
    expect(distance([found[n][0] / h, found[n][1] / sound], [1, 1]), `${zeta}`).toBeLessThan(1e-12),
  );
  expect(distance([...found.at(-2), ...found.at(-1).slice(1)], [1, 0, 2.5, Math.sqrt(1 / 3), 4])).toBeLessThan(1e-14);
});

test("the pressure is recovered up to a Lorentz factor of 1000, as well as its rounding allows", async () => {
  for (const guess of [0, 1e8]) {
    const found = await evaluate(
      recovery.map((row) => [guess, ...row.slice(0, 3)]),
      ([start, ...conserved]) => [recover(syngeGas, conserved, start).state.pressure],
    );
    recovery.forEach(([, , , pressure, condition], n) =>
      expect(Math.abs(found[n][0] / pressure - 1) / condition, `${recovery[n]}`).toBeLessThan(1e-14),
    );
  }
});

test("the matrices M0, M1 and M2 and the half ranges are those of a separate program", async () => {
  const found = await evaluate(
    moments.map(({ state }) => listed(state)),
    (given) => {
      const [gas, { current, stress }, txy] = [new Moments(stateOf(given)), halfRange(stateOf(given), 0, 1), [2, 0, 1]];
      return [
        ...[TIME, 0, 1].flatMap((mu) => unitVectors(4).flatMap((unit) => gas.carried(mu, gas.combination(unit)))),
        ...txy.map((mu) => current[mu]),
        ...txy.flatMap((mu) => txy.map((nu) => stress[mu][nu])),
      ];
    },
  );
  moments.forEach(({ M0, M1, M2, N_plus, T_plus }, n) => {
    for (const expected of [M0, M1, M2, N_plus, T_plus].map((values) => values.flat()))
      expect(relativeDistance(found[n].splice(0, expected.length), expected)).toBeLessThan(1e-10);
  });
});

test("so are the equilibrium of a face, its free flux and its simplified flux", async () => {
  const found = await evaluate(
    fluxes.map(({ left, right, Wx, Wy, tau, dt }) => [tau, dt, ...listed(left), ...listed(right), ...Wx, ...Wy]),
    ([tau, dt, ...rest]) => {
      const [left, right, ...gradients] = range(4).map((n) => rest.slice(4 * n, 4 * n + 4));
      const sides = [left, right].map(stateOf);
      const tensors = arriving(sides, 0);
      const [{ state }, free] = [landauState(tensors, sides), freeFlux(tensors, 0)];
      return [...listOf(state), ...free, ...simplifiedFlux({ axis: 0, state, gradients, tau, dt }, free)];
    },
  );
  fluxes.forEach(({ interface_state, free_transport_flux, sbgk_flux }, n) => {
    for (const expected of [listed(interface_state), free_transport_flux, sbgk_flux])
      expect(relativeDistance(found[n].splice(0, 4), expected)).toBeLessThan(1e-10);
  });
});

test.each(leading(1, ["simplified-bgk", "bgk"]))("%s has the errors of Table 6.1", async (flux) => {
  for (const [n, cells] of leading(3, tables.cells).entries())
    expect(Math.abs((await waveError({ flux }, 1, cells)) / tables[flux][n] - 1), `${cells}`).toBeLessThan(0.08);
});

test.each(
  leading(1, [
    ["synge-fans", [0.0099, 0.0074, 0.018], 0.32],
    ["synge-shocks", [0.007, 0.0018, 0.021], 1],
  ]),
)("%s has the errors of a separate program, and its least density", LONG, async (name, errors, least) => {
  const { summary, final } = await runExample(name, {}, wasm);
  const ratios = ["density", "ux", "pressure"].map((field, n) => summary.differences.inviscid[field].mean / errors[n]);
  expect(distance(ratios, [1, 1, 1])).toBeLessThan(0.2);
  expect(Math.min(...final.density)).toBeCloseTo(least, 2);
  expect(summary.repairs).toEqual({ firstOrder: 0, flatSlope: 0, meanState: 0 });
});

test.each([
  ["synge-fans", { "options.eos": "ideal" }, /simplified-bgk is made for eos: synge/],
  ["synge-fans", { "parameters.gamma": 1.4 }, /the Synge gas has no gamma/],
  ["synge-fans", { "parameters.c1": -1 }, /c1 must be/],
  ["synge-tube", { "initial.uy": 0.1 }, /bgk takes motion along x only/],
  ["synge-wave-2d", { "options.flux": "bgk" }, /bgk runs on at most one axis/],
])("%s with %o is refused", async (name, changes, message) => {
  await expect(async () => runExample(name, changes, wasm)).rejects.toThrow(message);
});
