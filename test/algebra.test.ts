import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseFormula } from "../generator/algebra/formula.js";
import { toProfile } from "../generator/algebra/formula-double.js";
import { evaluateLong } from "../generator/algebra/formula-long.js";
import { exp, ln, pi, withDigits, Working } from "../generator/algebra/long.js";
import { Polynomial } from "../generator/algebra/polynomial.js";
import { Rational, solveExactly } from "../generator/algebra/rational.js";
import { eta, gamma, hypergeometric, zeta } from "../generator/algebra/special.js";
import { SEEDED } from "./support/tools.js";

const fraction = fc
  .tuple(fc.integer({ min: -50, max: 50 }), fc.integer({ min: 1, max: 50 }))
  .map(([a, b]) => Rational.of(a, b));
const monomial = fc
  .tuple(fraction, fc.array(fc.constantFrom("x", "y", "pi"), { maxLength: 4 }))
  .map(([c, names]) => names.reduce((product, name) => product.times(Polynomial.symbol(name)), Polynomial.of(c)));
const polynomial = fc.array(monomial, { maxLength: 4 }).map(Polynomial.sum);
const expectSame = (a, b) => void expect(a.toString()).toBe(b.toString());
const expectDigits = (a, b, digits) => expect(a.div(b).minus(1).abs().toNumber()).toBeLessThan(10 ** -digits);

describe("exact algebra", () => {
  test("a decimal stands for the fraction that it prints as", () => {
    expect([0.1, -2.5e-7, 1e21].map((x) => Rational.of(x).toString())).toEqual([
      "1/10",
      "-1/4000000",
      `1${"0".repeat(21)}`,
    ]);
  });

  test("polynomials distribute, and obey the product rule", () => {
    const laws = (a, b, c) => {
      expectSame(a.times(b.plus(c)), c.times(a).plus(b.times(a)));
      expectSame(
        a.times(b).derivative("x"),
        a
          .derivative("x")
          .times(b)
          .plus(a.times(b.derivative("x"))),
      );
    };
    fc.assert(fc.property(polynomial, polynomial, polynomial, laws), SEEDED);
  });

  test("integration undoes differentiation", () => {
    const law = (p, from, to) =>
      expectSame(p.derivative("x").integral("x", from, to), p.substitute("x", to).minus(p.substitute("x", from)));
    fc.assert(fc.property(polynomial, fraction, fraction, law), SEEDED);
  });

  test("named constants stay symbols until they are given values", () => {
    const p = Polynomial.symbol("pi").plus(Polynomial.symbol("ln2")).pow(2).div(12);
    expect(p.toString()).toBe("1/6*ln2*pi + 1/12*ln2^2 + 1/12*pi^2");
    expect(p.evaluate({ pi: pi(Working), ln2: ln(new Working(2)) }, Working).toNumber()).toBeCloseTo(
      (Math.PI + Math.LN2) ** 2 / 12,
      14,
    );
  });

  test("a linear system is solved exactly, and a singular one is refused", () => {
    const matrix = (rows) => rows.map((row) => row.map((entry) => Rational.of(entry)));
    expect(
      solveExactly(
        matrix([
          [0, 3],
          [2, 1],
        ]),
        matrix([[1, 1]])[0],
      ).join(),
    ).toBe("1/3,1/3");
    expect(() =>
      solveExactly(
        matrix([
          [1, 2],
          [2, 4],
        ]),
        matrix([[1, 1]])[0],
      ),
    ).toThrow(/singular/);
  });
});

describe("long floats", () => {
  const Long = withDigits(120);

  test("exp, ln and pi agree with the slower ones of decimal.js", () => {
    expectDigits(pi(Long), Long.acos(-1), 118);
    for (const x of ["1e-30", "0.999", "2.5", "700"].map((text) => new Long(text))) {
      expectDigits(exp(x.neg()), x.neg().exp(), 118);
      expectDigits(ln(x), x.ln(), 118);
    }
  });

  test("special functions obey their identities", () => {
    const third = Long.div(1, 3);
    expectDigits(gamma(third).times(gamma(third.times(2))), pi(Long).times(2).div(Long.sqrt(3)), 115);
    expectDigits(zeta(new Long(4)), pi(Long).pow(4).div(90), 115);
    expectDigits(zeta(new Long(-3)), Long.div(1, 120), 115);
    expectDigits(eta(new Long(1)), Long.ln(2), 115);
    expectDigits(hypergeometric(1, 1, 2, new Long(0.5)), Long.ln(4), 115);
  });
});

describe("formulas", () => {
  test.each([
    ["-2^2", -4],
    ["2^3^2", 512],
    ["2**-1", 0.5],
    ["2 pi x", 6 * Math.PI],
    ["3(x + 1)", 12],
    ["1 < x <= 3 ? 1 : 2", 1],
    ["x > 1 && !(x == 3) || false_", 0],
    ["x < 0 ? 1 : x < 5 ? 2 : 3", 2],
    ["mod(-1, x) + max(1, 2, x)", 5],
    ["1e-2x", 0.03],
  ])("%s is %d in doubles and in long floats", (text, value) => {
    const formula = parseFormula(text, ["x", "false_"]);
    const profile = toProfile(formula, { false_: 0 });
    expect(typeof profile === "function" ? profile(3) : profile).toBeCloseTo(value, 13);
    expect(evaluateLong(formula, { x: new Working(3), false_: new Working(0) }, Working).toNumber()).toBeCloseTo(
      value,
      13,
    );
  });

  test.each([
    ["2 * tahn(x)", /character 5 .*did you mean "tan"/],
    ["1 / 2 x", /ambiguous/],
    ["0,5", /decimals are written with a point/],
    ["(x + 1", /expected "\)"/],
    ["atan2(x)", /takes 2/],
    ["process.exit(3)", /unknown function "process.exit"/],
    ["constructor", /unknown name/],
    ["(".repeat(500), /more than 100 deep/],
    ["1+".repeat(5000), /at most 4000/],
  ])("a wrong formula is refused: %#", (text, message) => {
    expect(() => parseFormula(text, ["x"])).toThrow(message);
  });
});
