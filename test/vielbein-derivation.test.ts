import { expect, test } from "vitest";
import { range } from "../generator/algebra/lists.js";
import { ballisticCouette, viscousCouette } from "../generator/exact/couette.js";
import { Frame } from "../generator/numerics/geometry/frame.js";
import { isZero, ONE, ZERO } from "../generator/ir/build.js";
import { load, store } from "../generator/ir/control.js";
import { project } from "../generator/models/vielbein/equilibrium.js";
import { derivativeNorm, momentumDerivative } from "../generator/models/vielbein/forces.js";
import { ruleOf } from "../generator/models/vielbein/rule.js";
import { audit } from "../index.js";
import { sweep } from "./support/kernel.js";
import { distance, largest, leading, LONG } from "./support/tools.js";
import { REFERENCE } from "./support/vielbein.js";

const NINE = { ruleX: "H(2;3)", ruleY: "H(2;3)" };
const numbers = (constants) => constants.map(({ value }) => value.toNumber());
const given = (column) => load("given", column);
const found = (node, value) => store("found", node, value);

/** A rule, and where each of a reference's momenta lies among its nodes. */
function ruleFor({ kind, N = 2, Q, p }) {
  const rule = ruleOf("rule", `${kind}(${N};${Q})`, 1);
  const [nodes, roots] = ["node", "weight"].map((part) => numbers(rule.ordinates.map((ordinate) => ordinate[part])));
  const order = range(nodes.length).map((k) => (kind === "H" ? k : k < Q ? Q + k : 2 * Q - 1 - k));
  if (p)
    expect(
      distance(
        order.map((k) => nodes[k]),
        p,
      ),
    ).toBeLessThan(1e-10);
  return { rule, nodes, roots, order };
}

test.each(REFERENCE.rules)("the rule $kind of $Q points is that of a separate program", (reference) => {
  const { nodes, roots } = ruleFor(reference);
  expect(distance(nodes.slice(-reference.Q), reference.nodes)).toBeLessThan(1e-10);
  expect(largest(roots.slice(-reference.Q).map((root, k) => root ** 2 / reference.weights[k] - 1))).toBeLessThan(1e-10);
});

test.each(leading(1, REFERENCE.ruleEnds))(
  "so are the ends of $Q half-range points, and the norm of their K",
  (reference) => {
    const { rule, nodes, roots } = ruleFor(reference);
    const ratios = [reference.Q, -1].flatMap((k, end) => [
      nodes.at(k) / reference.nodes[end],
      roots.at(k) ** 2 / reference.weights[end],
    ]);
    expect(distance(ratios, [1, 1, 1, 1])).toBeLessThan(1e-8);
    expect(derivativeNorm(rule) / { 60: 228, 200: 1386 }[reference.Q]).toBeCloseTo(1, 2);
  },
);

test.each(REFERENCE.kernels.filter(({ Q }) => Q > 2))(
  "the generated code applies K and K~ of $kind with $Q points",
  async (reference) => {
    const { rule, roots, order } = ruleFor(reference);
    // Each cell holds one weighted population, and so gets one column.
    const cells = roots.map((root, k) => order.map((node) => Number(node === k) / root));
    for (const [matrix, push, slope] of [
      [reference.K, ONE, ZERO],
      [reference.Ktilde, ZERO, ONE],
    ]) {
      const body = [momentumDerivative(rule, given, { push, slope }, found)];
      const rows = (await sweep("wasm", body, cells, roots.length)).found;
      expect(
        distance(
          order.flatMap((k) => rows[k].map((entry) => entry * roots[k])),
          matrix.flat(),
        ),
      ).toBeLessThan(1e-10);
    }
  },
);

test.each(REFERENCE.equilibria)("it projects a Maxwellian on $kind($N;$Q)", async (reference) => {
  const { rule, roots, order } = ruleFor(reference);
  const body = [project(rule, given(0), given(1), found)];
  const rows = (await sweep("wasm", body, [[reference.u], [reference.T]], roots.length)).found;
  expect(
    distance(
      order.map((k) => rows[k][0] * roots[k]),
      reference.g,
    ),
  ).toBeLessThan(1e-10);
});

async function connection(map, places) {
  const body = new Frame(map, 0).divergences([given(0), given(1)]).map((value, a) => found(a, value));
  return (
    await sweep(
      "wasm",
      body,
      range(2).map((axis) => places.map((place) => place[axis])),
      2,
    )
  ).found;
}

test.each(REFERENCE.connection)(
  "the connection of the channel with Re_c = $Re_c follows from its map",
  async ({ Re_c, values }) => {
    const places = values.map(({ lambda, xi }) => [Math.atanh(0.95 * lambda) / Math.atanh(0.95), (xi + 10) / 50]);
    const [first, second] = await connection(`channel; reynolds = ${Re_c}`, places);
    expect(
      distance(
        first,
        values.map((value) => -value.G_lambda_xi_xi),
      ),
    ).toBeLessThan(1e-10);
    expect(
      distance(
        second,
        values.map((value) => value.G_lambda_xi_lambda),
      ),
    ).toBeLessThan(1e-10);
  },
);

test("that of a cylinder is 1/R, and terms that vanish are gone", async () => {
  const [first] = await connection("polar", [
    [0.25, 0.1],
    [0.6, 0.8],
  ]);
  expect(distance(first, [1 / 1.25, 1 / 1.6])).toBeLessThan(1e-14);
  const [polar, stretched] = ["polar; strength = 0.95", "stretched"].map((map) => new Frame(map, 0));
  expect(polar.divergences([]).map(isZero)).toEqual([false, true]);
  expect(polar.at([]).faces.flat().map(isZero)).toEqual([false, true, true, false]);
  expect([polar, stretched].map((frame) => [0, 1].flatMap((axis) => frame.spreads(axis)))).toEqual([
    [true, false, false, false],
    [false, false, false, false],
  ]);
});

test("the exact flows are those of a separate program", LONG, () => {
  const cylinders = ({ R_in, R_out, Omega }, outer = 0) => [
    { radius: R_in, speed: Omega * R_in, temperature: 1 },
    { radius: R_out, speed: outer * R_out, temperature: 1 },
  ];
  const expectFlow = (flow, reference, keys) => {
    const states = reference.R.map(flow);
    for (const [output, key] of Object.entries(keys))
      expect(
        distance(
          states.map((state) => state[output]),
          reference[key],
        ),
        output,
      ).toBeLessThan(1e-5);
  };
  const fields = { density: "n", uy: "u_phi", temperature: "T" };
  expectFlow(viscousCouette(cylinders(REFERENCE.rigid, 0.5), 1, 0), REFERENCE.rigid, { density: "n" });
  for (const reference of REFERENCE.hydrodynamic)
    expectFlow(viscousCouette(cylinders(reference), 1, 1), reference, { ...fields, heatFluxX: "q_R_over_mu" });
  const fluxes = { stressXX: "T_RR", stressXY: "T_Rphi", stressYY: "T_phiphi", heatFluxX: "q_R", heatFluxY: "q_phi" };
  for (const reference of leading(1, REFERENCE.ballistic))
    expectFlow(ballisticCouette(cylinders(reference), 1), reference, { ...fields, ...fluxes });
});

test.each(
  leading(1, [
    { map: "polar; strength = 0.95", axes: 1, scale: 1.5, forced: true },
    { map: "channel", ...NINE, form: "weighted", stepping: "implicit" },
    {},
    { axes: 2, ruleX: "H(8;9)", ruleY: "HH(8;12)", relaxation: "free-path", forced: true },
    { map: "channel", momenta: "cartesian", ruleY: "HH(4;6)" },
    { map: "channel", momenta: "cartesian", form: "weighted", ...NINE },
    { map: "cylinder", normal: "eta", ruleX: "H(3;4)", ruleY: "HH(2;3)", scale: 300 },
    { map: "stretched", ruleX: "HH(4;60)", scale: 0.01 },
  ]),
)("%j passes its audit, in which every fact is checked", async (options) => {
  const { checks, facts } = await audit({ model: "vielbein", options });
  expect([...checks.filter(({ passed }) => !passed), ...facts.filter((fact) => fact.checks.length === 0)]).toEqual([]);
});
