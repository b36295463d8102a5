import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { withDigits } from "../generator/algebra/long.js";
import { Rational } from "../generator/algebra/rational.js";
import { examine } from "../generator/audit.js";
import { Auditor, Wide } from "../generator/audit/auditor.js";
import { Ball } from "../generator/audit/ball.js";
import { checkRounding, unitsInLastPlace } from "../generator/audit/rounding.js";
import { checkSharedFacts } from "../generator/audit/shared-facts.js";
import { thermalMoments } from "../generator/audit/thermal-integrals.js";
import { compile } from "../generator/compile.js";
import { printC } from "../generator/emit/c.js";
import { printTypeScript } from "../generator/emit/typescript.js";
import { factsOf } from "../generator/ir/facts.js";
import { namedWeight } from "../generator/quadrature/weights.js";
import { resolveRequest } from "../generator/request.js";
import { audit } from "../index.js";
import { expectSoundAudit } from "./support/audits.js";
import { leading, LONG, SEEDED, slowTest } from "./support/tools.js";

const Long = withDigits(120);

function expectWithin(ball, value) {
  expect(
    Long.mul(value, (1n << ball.bits).toString())
      .minus(ball.middle.toString())
      .abs()
      .lte(ball.radius.toString()),
  ).toBe(true);
}

describe("proved arithmetic", () => {
  test("a ball holds the true result, even with only 24 bits", () => {
    const fraction = fc
      .tuple(fc.integer({ min: -999, max: 999 }), fc.integer({ min: 50, max: 99 }))
      .map(([a, b]) => Rational.of(a, b));
    const law = (a, b) => {
      const [x, y, size] = [a.toLong(Long), b.toLong(Long), b.pow(2).plus(0.01)];
      const ball = Ball.exp(a, 24n).minus(Ball.of(b, 24n)).times(Ball.sqrt(size, 24n).inverse()).scaled(a);
      expectWithin(ball, x.exp().minus(y).div(size.toLong(Long).sqrt()).times(x));
    };
    fc.assert(fc.property(fraction, fraction, law), SEEDED);
  });

  test.each([
    ["fermi-dirac", { a: 1, mu: 7 }, { dimensions: 3, sign: 1, alpha: 7, zeta: 0 }],
    ["bose-einstein", { a: 0, mu: -0.01 }, { dimensions: 2, sign: -1, alpha: -0.01, zeta: 0 }],
    ["juttner-energy", { zeta: 0.3 }, { dimensions: 3, sign: 0, alpha: 0, zeta: 0.3 }],
  ])("the moments of %s are enclosed, loosely or tightly as asked", (name, parameters, weight) => {
    const expected = namedWeight(name, parameters).moments(5, withDigits(70));
    for (const digits of [2, 40]) {
      thermalMoments(
        { ...weight, alpha: Rational.of(weight.alpha), zeta: Rational.of(weight.zeta) },
        5,
        digits,
      ).forEach((ball, k) => {
        expectWithin(ball, expected[k]);
        expect(ball.radius * 10n ** BigInt(digits - 1)).toBeLessThan(ball.middle);
      });
    }
  });
});

// test/release/audits.test.ts has the other models and options.
test.each([
  ["vielbein", { map: "polar", axes: 1, ruleX: "HH(3;4)", ruleY: "H(2;3)" }],
  ["quantum-euler", { flux: "beam", dimensions: 2, statistics: "fermi", map: "wedge", transport: "eno2" }],
  ["rarefied", { collision: "morse-holway", levels: 3, nodes: "half-range", points: 8, map: "stretched" }],
  ["juttner", { order: 2, axes: 2, transport: "upwind", relaxation: "powerLaw" }],
  ["hermite-lattice", { lattice: "D3Q27", forced: true }],
  ["relativistic-lattice", { latticeSpeed: 10, units: "physical", relaxation: "etaOverS" }],
  ["semiclassical-bgk", { dimensions: 2, points: 7, statistics: "fermi", relaxation: "knudsen" }],
])("%s with %j passes its audit, in which every fact is checked", expectSoundAudit);

slowTest("more digits than the generator's usual 40 are derived, and checked", async () => {
  const { facts, checks, passed } = await audit({ model: "graphene" }, { digits: 80 });
  expect(facts.find(({ id }) => id === "c10").value).toBe(
    Long.acos(-1).pow(2).div(Long.ln(2).times(12)).toSignificantDigits(80).toString(),
  );
  expect([passed, checks.find(({ id }) => id === "radial.exact").tolerance]).toEqual([true, 1e-78]);
});

describe("the audit notices", () => {
  const compiled = async (request) => {
    const order = resolveRequest(request);
    const compilation = await compile(order, true);
    return { order, compilation, facts: factsOf(compilation.kernels, compilation.derivation.facts) };
  };

  test.each(
    leading(2, [
      [
        { model: "juttner", options: { order: 2, dimensions: 2, axes: 1, mass: 1 } },
        /^(radial|direction|angular|projection|weno|imex|ln2\.tail)/,
      ],
      [{ model: "relativistic-lattice" }, /^/],
      [
        { model: "quantum-hermite", options: { order: 4, axes: 1, statistics: "bose" } },
        /^(central|shift|ladder|fastest|halfSpace|zeta)/,
      ],
      [{ model: "semiclassical-bgk", options: { points: 6 } }, /^velocity/],
      [{ model: "spin-boltzmann", options: { modes: 6, angles: 4, axes: 0 } }, /^(I\d|radius|cosine)/],
      [{ model: "graphene" }, /^(c\d|gammaF|alpha|beta|radial|direction|eta|density|pressure)/],
      [{ model: "relativistic-euler", options: { flux: "grp", axes: 2 } }, /^grp/],
      [{ model: "ultrarelativistic", options: { axes: 2 } }, /^(legendre|cosine|energy)/],
      [{ model: "relativistic-euler", options: { flux: "simplified-bgk" } }, /^(synge|rapidity)/],
      [{ model: "relativistic-mhd", options: { flux: "kinetic" } }, /^halfMoment/],
      [{ model: "relativistic-mixture", options: { axes: 2 } }, /^staggered/],
      [{ model: "ultrarelativistic-radial" }, /^(eigenvalue|right|left)/],
    ]),
  )("an error of 1e-30 in one fact of each kind (%#)", LONG, async (request, kinds) => {
    const { order, facts } = await compiled(request);
    const chosen = new Map(
      facts
        .filter(({ id, value }) => kinds.test(id) && !value.isZero())
        .map((fact) => [fact.id.replace(/\d/g, ""), fact]),
    );
    expect(chosen.size).toBeGreaterThan(0);
    for (const wrong of chosen.values()) {
      const auditor = new Auditor(
        facts.map((fact) =>
          fact === wrong
            ? {
                ...fact,
                value: Wide.add(1, "1e-30")
                  .times(fact.value)
                  .plus(wrong.id === "ln2.tail" ? "1e-30" : 0),
              }
            : fact,
        ),
      );
      await order.model.evidence(order.options, auditor);
      checkSharedFacts(auditor);
      expect(
        auditor.checks.some(({ passed }) => !passed),
        wrong.id,
      ).toBe(true);
      if (wrong.id.startsWith("radial.node")) expect(auditor.enclosures.has(wrong.id)).toBe(false);
    }
  });

  test("a constant that is one double off, in the TypeScript or in the C", async () => {
    const { order, compilation, facts } = await compiled({ model: "hermite-lattice" });
    const emitted = {
      typescript: printTypeScript(compilation.unit).constants,
      c: printC(compilation.unit),
      wasm: (await examine(order, compilation)).wasm,
    };
    const verdicts = (file) => {
      const auditor = new Auditor(facts);
      checkRounding(auditor, { ...emitted, [file]: emitted[file].replace("0.4444444444444444", "0.4444444444444445") });
      return auditor.checks.map(({ passed }) => passed);
    };
    expect([verdicts("typescript"), verdicts("c")]).toEqual([
      [false, false],
      [true, false],
    ]);
    expect([1, -1].map((side) => unitsInLastPlace(1, Wide.pow(2, -54).times(side).plus(1)))).toEqual([0.25, 0.5]);
  });

  test("facts that no check has read, as in a model without evidence", async () => {
    const { model } = resolveRequest({ model: "hermite-lattice" });
    const { passed, checks } = await audit({ model: { ...model, name: "unchecked", evidence: undefined } });
    expect([passed, checks.filter((check) => !check.passed)]).toMatchObject([
      false,
      [{ id: "facts.read", statement: expect.stringMatching(/none has read .*weight.* evidence must check/) }],
    ]);
  });

  test("a kernel that is wrong although all its facts are right", async () => {
    const { order, compilation } = await compiled({ model: "hermite-lattice" });
    const incoming = compilation.description.incoming.with(0, []);
    const { checks } = (await examine(order, { ...compilation, description: { ...compilation.description, incoming } }))
      .audit;
    expect(checks.filter(({ passed }) => !passed).map(({ id }) => id)).toEqual([
      "solver.fixed",
      "solver.conserves",
      "solver.symmetric",
    ]);
  });
});
