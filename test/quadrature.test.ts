import { expect, test } from "vitest";
import { withDigits } from "../generator/algebra/long.js";
import { InputError, quadrature } from "../index.js";
import { fixture, slowTest, total } from "./support/tools.js";

const Long = withDigits(80);

function expectRule(actual, expected, tolerance) {
  for (const part of ["nodes", "weights"]) {
    expect(actual[part]).toHaveLength(expected[part].length);
    expected[part].forEach((value, n) => {
      expect(Long.sub(actual[part][n], value).abs().toNumber()).toBeLessThanOrEqual(
        tolerance * Math.abs(Number(value)),
      );
    });
  }
}

test.each(fixture("gauss-rules").rules)(
  "$weight with $n points equals the reference to 1e-38 (%#)",
  ({ weight, n, nodes, weights, ...parameters }) => {
    expectRule(quadrature({ weight, points: n, digits: 42, parameters }), { nodes, weights }, 1e-38);
  },
);

test("a formula gives the rule of the named weight that it spells", () => {
  const request = { points: 6, digits: 30, parameters: { a: "1/3" } };
  expectRule(
    quadrature({ ...request, weight: "x^a exp(-x)", support: [0, "inf"] }),
    quadrature({ ...request, weight: "laguerre" }),
    1e-29,
  );
});

test("a weight with singular ends gives Chebyshev's rule", () => {
  const angles = [7, 5, 3, 1].map((k) => Long.acos(-1).times(k).div(8));
  const expected = { nodes: angles.map((angle) => angle.cos()), weights: angles.map(() => Long.acos(-1).div(4)) };
  expectRule(quadrature({ weight: "1 / sqrt(1 - x^2)", support: [-1, 1], points: 4, digits: 25 }), expected, 1e-24);
});

test("a kink is fine once the support lists it", () => {
  const expected = { nodes: [Long.sqrt(0.5).neg(), Long.sqrt(0.5)], weights: [0.5, 0.5] };
  expectRule(quadrature({ weight: "abs(x)", support: [-1, 0, 1], points: 2 }), expected, 1e-16);
});

slowTest("scaled weights fit in doubles where plain ones underflow, and integrate whole functions", () => {
  const request = { weight: "laguerre", points: 200 };
  const { nodes, weights } = quadrature({ ...request, scaled: true });
  expect(Long.mul(weights.at(-1), Long.exp(-nodes.at(-1))).toNumber()).toBe(0);
  expect(Number(weights.at(-1))).toBeGreaterThan(1);
  expect(total(nodes.map((x, n) => weights[n] * Math.exp(-x / 2)))).toBeCloseTo(2, 12);
});

test.each([
  [{ weight: "hermit" }, /did you mean "hermite"/],
  [{ weight: "laguerre", parameters: { a: -1 } }, /not integrable/],
  [{ weight: "laguerre", parameters: { alpha: 1 } }, /unknown laguerre parameter "alpha"/],
  [{ weight: "legendre", points: 0 }, /whole number/],
  [{ weight: "x", support: [-1, 1] }, /not negative/],
  [{ weight: "1 / (1 + x^2)", support: [0, "inf"] }, /no finite moments/],
  [{ weight: "1", support: [1, 0] }, /ascending/],
])("%j is refused", (request, message) => {
  const attempt = () => quadrature({ points: 3, ...request });
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});
