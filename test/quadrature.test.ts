import { expect, test } from "vitest";
import { StageReporter } from "../cli/progress.js";
import { pi, withDigits } from "../generator/algebra/long.js";
import { gamma } from "../generator/algebra/special.js";
import { InputError, quadrature } from "../index.js";
import { fixture, kinegen, leading, slowTest, total } from "./support/tools.js";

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

const { rules } = fixture("gauss-rules");
const firstOfEachWeight = rules.filter(({ weight }, n) => weight !== rules[n - 1]?.weight);

test.each(leading(firstOfEachWeight.length, [...new Set([...firstOfEachWeight, ...rules])]))(
  "$weight with $n points has all 40 digits of the reference (%#)",
  ({ weight, n, nodes, weights, ...parameters }) => {
    expectRule(quadrature({ weight, points: n, digits: 40, parameters }), { nodes, weights }, 0);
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

test("scaled weights fit in doubles where plain ones underflow, and integrate whole functions", () => {
  const request = { weight: "laguerre", points: 200 };
  const { nodes, weights } = quadrature({ ...request, scaled: true });
  expect(Long.mul(weights.at(-1), Long.exp(-nodes.at(-1))).toNumber()).toBe(0);
  expect(Number(weights.at(-1))).toBeGreaterThan(1);
  expect(total(nodes.map((x, n) => weights[n] * Math.exp(-x / 2)))).toBeCloseTo(2, 12);
});

/** The largest error of a rule's moments up to a degree, each relative to the sum of its terms' sizes. */
function momentError({ nodes, weights }, degree, moment) {
  const errors = Array.from({ length: degree + 1 }, (_, k) => {
    const terms = nodes.map((x, n) => Long.pow(x, k).times(weights[n]));
    const size = Long.sum(...terms.map((term) => term.abs()));
    return Long.sum(...terms)
      .minus(moment(k))
      .abs()
      .div(size.isZero() ? 1 : size)
      .toNumber();
  });
  return Math.max(...errors);
}

const factorial = (k) => gamma(new Long(k).plus(1));
const beta = (a, b) =>
  gamma(new Long(a))
    .times(gamma(new Long(b)))
    .div(gamma(Long.add(a, b)));
const uniform = (k) => Long.div(k % 2 === 0 ? 2 : 0, k + 1);
const normal = (k, mean, width) =>
  k < 2
    ? Long.pow(mean, k)
    : normal(k - 1, mean, width)
        .times(mean)
        .plus(
          normal(k - 2, mean, width)
            .times(k - 1)
            .times(width)
            .times(width),
        );

const AWKWARD = [
  ["x^(-0.99)", "0,1", (k) => Long.div(1, k + 0.01)],
  [
    "(pi/2 - x)^(-0.99)",
    "0,pi/2",
    (k) =>
      beta(k + 1, 0.01).times(
        pi(Long)
          .div(2)
          .pow(k + 0.01),
      ),
  ],
  ["-log(x) x^(-0.99)", "0,1", (k) => Long.pow(k + 0.01, -2)],
  ["x < 1/3 ? 1 : 2", "0,1", (k) => Long.sub(2, Long.pow(3, -k - 1)).div(k + 1)],
  [
    "abs(x^2 - 2)",
    "0,2",
    (k) =>
      Long.sqrt(2)
        .pow(k + 1)
        .times(8)
        .div((k + 1) * (k + 3))
        .plus(Long.div(2 ** (k + 2) * (k - 1), (k + 1) * (k + 3))),
  ],
  ["(1 + x)^(-4.5)", "0,inf", (k) => beta(k + 1, 3.5 - k)],
  ["exp(x / 1e30)", "-inf,0", (k) => factorial(k).times(Long.pow(-1e30, k)).times(1e30)],
  ["1 - tanh(x/2)^2", "-inf,inf", (k) => [4, 0, pi(Long).pow(2).times(4).div(3), 0][k]],
  ["1 + 1e4 exp(-1e8 (x - 0.3)^2/2) / sqrt(2 pi)", "0,1", (k) => normal(k, 0.3, 1e-4).plus(Long.div(1, k + 1))],
];

test.each(leading(6, AWKWARD))("%s on %s has its moments", (weight, support, moment) => {
  expect(momentError(quadrature({ weight, support: support.split(","), points: 2 }), 3, moment)).toBeLessThan(3e-16);
});

test("a lone node is only called 0 if it is", () => {
  const nodeOf = (weight) => quadrature({ weight, support: [-1, 1], points: 1, digits: 3 }).nodes[0];
  expect(["1", "1 + 3e-30 x"].map(nodeOf)).toEqual(["0", "1.00e-30"]);
});

test("degenerate fermions have the moments of Sommerfeld's series, which ends for a whole power", () => {
  const rule = quadrature({ weight: "fermi-dirac", points: 2, parameters: { mu: 1e4 } });
  const [mu, square] = [new Long(1e4), pi(Long).pow(2)];
  const moment = (k) =>
    mu
      .pow(k + 1)
      .div(k + 1)
      .plus(
        square
          .times(k)
          .div(6)
          .times(mu.pow(k - 1)),
      )
      .plus(k === 3 ? square.pow(2).times(7).div(60) : 0);
  expect(momentError(rule, 3, moment)).toBeLessThan(3e-16);
});

test.each(
  leading(1, [
    [4, 12],
    [30, 25],
  ]),
)("Jacobi's recurrence and its formula give one rule of %i points", (points, digits) => {
  const request = { points, digits, parameters: { a: 249, b: "-1/3" } };
  expect(quadrature({ ...request, weight: "(1 - x)^a (1 + x)^b", support: [-1, 1] })).toEqual(
    quadrature({ ...request, weight: "jacobi" }),
  );
});

test.each(
  leading(2, [
    [50, 17],
    [4, 100],
    [500, 17],
    [4, 500],
    [2000, 17],
    [4, 2000],
  ]),
)("%i nodes to %i digits are those of Chebyshev's closed form", (points, digits) => {
  const { nodes, weights } = quadrature({ weight: "jacobi", points, digits, parameters: { a: -0.5, b: -0.5 } });
  const step = pi(withDigits(digits + 20)).div(points);
  expect(nodes).toEqual(
    nodes.map((_, k) =>
      step
        .times(points - k - 0.5)
        .cos()
        .toPrecision(digits),
    ),
  );
  expect(new Set(weights)).toEqual(new Set([step.toPrecision(digits)]));
});

test.each(leading(1, [6, 16]))("%i nodes of very different sizes are all found", (points) => {
  const rule = quadrature({ weight: "exp(-log(x)^2/2) / (x sqrt(2 pi))", support: [0, "inf"], points, digits: 20 });
  expect(momentError(rule, 2 * points - 1, (k) => Long.exp((k * k) / 2))).toBeLessThan(2e-18);
});

test.each([
  [{ weight: "legendre", rule: "radau", points: 6 }, 10, uniform, [-1]],
  [{ weight: "legendre", rule: "radau", points: 6, end: "high" }, 10, uniform, [1]],
  [{ weight: "laguerre", rule: "radau", points: 1 }, 0, factorial, [0]],
  [{ weight: "exp(x)", support: ["-inf", 0], rule: "radau", points: 3 }, 4, (k) => factorial(k).times((-1) ** k), [0]],
  [{ weight: "legendre", rule: "lobatto", points: 7 }, 11, uniform, [-1, 0, 1]],
  [{ weight: "sqrt(x)", support: [0, 1], rule: "lobatto", points: 2 }, 1, (k) => Long.div(1, k + 1.5), [0, 1]],
  [{ weight: "legendre", rule: "kronrod", points: 21 }, 31, uniform, [0]],
  [{ weight: "sqrt(x)", support: [0, 1], rule: "kronrod", points: 9 }, 13, (k) => Long.div(1, k + 1.5), []],
])("%j is exact up to degree %i and no further", (request, degree, moment, fixed) => {
  const rule = quadrature({ ...request, digits: 30 });
  expect(rule.nodes).toHaveLength(request.points);
  expect(rule.nodes.map(Number)).toEqual(expect.arrayContaining(fixed));
  expect(momentError(rule, degree, moment)).toBeLessThan(1e-28);
  expect(momentError(rule, degree + 1, moment)).toBeGreaterThan(1e-15);
});

test("a Kronrod rule holds its Gauss rule, and may reach the ends", () => {
  const weight = { weight: "jacobi", parameters: { a: -0.5, b: -0.5 } };
  const { nodes, gaussWeights } = quadrature({ ...weight, rule: "kronrod", points: 9 });
  const odd = (values) => values.filter((_, n) => n % 2 === 1);
  expect({ nodes: odd(nodes), weights: odd(gaussWeights) }).toEqual(quadrature({ ...weight, points: 4 }));
  expect([nodes[0], nodes[8], gaussWeights[0]].map(Number)).toEqual([-1, 1, 0]);
});

test("the command takes a rule, and a formula that starts with a minus", () => {
  const words = ["quadrature", "-x", "--support=-1,0", "--points", "3", "--rule", "kronrod", "--format", "csv"];
  const { stdout, stderr } = kinegen([...words, "--digits", "3"]);
  expect(stdout).toMatch(/^node,weight,gaussWeight\n.*,0\n-0.667,.*,0.500\n.*,0\n$/);
  expect(stderr).not.toMatch(/kinegen:/);
});

test("a bar appears after two seconds", () => {
  const lines = [];
  let now = 0;
  const reporter = new StageReporter({ isTTY: false, write: (line) => lines.push(line) }, () => now);
  const progress = (stage, done, count) => {
    now = done / 4;
    reporter.progress(stage, done, count);
  };
  quadrature({ weight: "laguerre", points: 7, progress });
  expect(lines).toEqual([]);
  quadrature({ weight: "laguerre", points: 16, progress });
  expect(lines).toEqual([`[${"#".repeat(15)}${".".repeat(15)}]  50%  node 8 of 16, 2 s left\n`]);
});

slowTest("the weights of fermions at mu = 1000 add up to mpmath's integral", () => {
  const { weights } = quadrature({ weight: "fermi-dirac", points: 8, parameters: { a: "1/2", mu: 1000 } });
  expect(Long.sum(...weights).toNumber()).toBeCloseTo(Number("21081.877076502917"), 10);
});

// From SciPy's roots_legendre and roots_jacobi, and 2^419 B(250, 170).
slowTest("large rules have the right outer nodes", () => {
  const legendre = quadrature({ weight: "legendre", points: 1080 });
  expect(Number(legendre.nodes.at(-1))).toBeCloseTo(0.99999752322013, 14);
  expect(Number(legendre.weights.at(-1))).toBeCloseTo(6.356214e-6, 12);
  const jacobi = quadrature({ weight: "(1-x)^249 (1+x)^169", support: [-1, 1], points: 200 });
  expect(Number(jacobi.nodes[0])).toBeCloseTo(-0.893864023315596, 14);
  expect(Number(jacobi.nodes.at(-1))).toBeCloseTo(0.787752222130469, 14);
  expect(Long.sum(...jacobi.weights).toNumber()).toBeCloseTo(266.0581807806251, 12);
});

test.each([
  [{ weight: "hermit" }, /did you mean "hermite"/],
  [{ weight: "laguerre", parameters: { a: -1 } }, /not integrable/],
  [{ weight: "laguerre", parameters: { alpha: 1 } }, /unknown laguerre parameter "alpha"/],
  [{ weight: "laguerre", support: [0, 1] }, /its own support; .* x\^a exp\(-x\)$/],
  [{ weight: "legendre", points: 0 }, /whole number/],
  [{ weight: "x", support: [-1, 1] }, /not negative/],
  [{ weight: "1 / (1 + x^2)", support: [0, "inf"] }, /no finite moments of degree 1 or more/],
  [{ weight: "(1 + x^2)^-3", support: ["-inf", "inf"] }, /degree 5 or more: .*\|x\|\^-6 .* up to 2 point/],
  [{ weight: "exp(-x)", support: ["-inf", "inf"] }, /does not decay towards -inf/],
  [{ weight: "tan(x)", support: [0, "pi/2"] }, /no finite moments: towards x = 1.5708 .* power -1$/],
  [{ weight: "1 / (x - 0.3)^2", support: [0, 1] }, /no finite moments: towards x = 0.3 .* power -2$/],
  [{ weight: "x^(-0.9999)", support: [0, 1] }, /too singular/],
  [{ weight: "0", support: [0, 1] }, /zero on its whole support/],
  [{ weight: "jacobi", parameters: { b: -1 } }, /not integrable/],
  [{ weight: "legendre", rule: "labatto" }, /did you mean "lobatto"/],
  [{ weight: "legendre", end: "high" }, /only a Radau rule/],
  [{ weight: "hermite", rule: "radau" }, /both ends are infinite/],
  [{ weight: "laguerre", rule: "radau", end: "high" }, /high end is infinite/],
  [{ weight: "laguerre", rule: "lobatto" }, /one is infinite/],
  [{ weight: "legendre", rule: "kronrod", points: 10 }, /ask for 21/],
  [{ weight: "hermite", rule: "kronrod", points: 7 }, /no Kronrod rule of 7 points with real nodes/],
  [{ weight: "laguerre", rule: "kronrod" }, /outside the support, at -0.44949/],
  [{ weight: "1", support: [1, 0] }, /ascending/],
])("%j is refused", (request, message) => {
  const attempt = () => quadrature({ points: 3, ...request });
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});
