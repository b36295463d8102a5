import { inspect } from "node:util";
import { Decimal } from "decimal.js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { pi, withDigits } from "../generator/algebra/long.js";
import { sumOfProducts } from "../generator/algebra/long-float.js";
import { atan2 } from "../generator/algebra/transcendental.js";
import { Auditor } from "../generator/audit/auditor.js";
import { fact, Rational } from "../generator/authoring.js";
import { leading, SEEDED } from "./support/tools.js";

const decimalWith = (precision) => Decimal.clone({ precision, rounding: Decimal.ROUND_HALF_EVEN });
const SPECIAL = ["0", "-0", "1", "-1", "Infinity", "-Infinity", "NaN"];
// Few different digits make for many ties, carries and cancellations.
const digits = fc.oneof(fc.stringMatching(/^[0-9]{1,30}$/), fc.stringMatching(/^[059]{1,12}$/));
const finite = (reach) =>
  fc
    .tuple(fc.constantFrom("", "-"), digits, fc.integer({ min: -reach, max: reach }))
    .map(([s, d, e]) => `${s}0.${d}e${e}`);
const anything = fc.oneof(finite(3), finite(3), finite(60), fc.constantFrom(...SPECIAL, "9e8999999999999999"));
const expectDigits = (a, b, count) => expect(a.minus(b).div(b).abs().lt(`1e-${count}`)).toBe(true);

describe("long floats beside decimal.js", () => {
  test.each(leading(1, [200, 1500]))("arithmetic agrees in every digit, on %i pairs", (numRuns) => {
    const law = (precision, a, b) => {
      const results = (Long) =>
        ["plus", "minus", "times", "div", "comparedTo"]
          .map((name) => new Long(a)[name](b))
          .concat(
            ["sqrt", "abs", "neg", "isInteger", "toNumber", "toString", "toSD"].map((name) => new Long(a)[name]()),
          )
          .concat([1, 4, 24].map((count) => new Long(a).toPrecision(count)))
          .map((result) => [result.valueOf(), result.e]);
      expect(results(withDigits(precision))).toEqual(results(decimalWith(precision)));
    };
    fc.assert(fc.property(fc.constantFrom(1, 2, 5, 8, 25, 300), anything, anything, law), { ...SEEDED, numRuns });
  });

  test.each("exp ln sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh cbrt".split(" "))(
    "%s is rounded correctly",
    (name) => {
      const law = (x) =>
        void expect(new (withDigits(25))(x)[name]().toString()).toBe(
          new (decimalWith(70))(x)[name]().toSD(25).toString(),
        );
      for (const x of [...SPECIAL, "1e-9", "-3e-31", "1.00000001", "0.99999999999999"]) law(x);
      fc.assert(fc.property(finite(2), law), { ...SEEDED, numRuns: 12 });
    },
  );

  test("so is a sum of products, as a whole", () => {
    const [Long, Exact] = [withDigits(25), decimalWith(200)];
    const law = (pairs) => {
      const [a, b] = [0, 1].map((side) => pairs.map((pair) => new Long(pair[side])));
      const exact = Exact.sum(...pairs.map(([x, y]) => Exact.mul(x, y)));
      expect(sumOfProducts(a, b).toString()).toBe(exact.toSD(25).toString());
    };
    const factor = fc.oneof({ arbitrary: finite(3), weight: 9 }, fc.constantFrom(...SPECIAL));
    fc.assert(fc.property(fc.array(fc.tuple(factor, factor), { minLength: 1, maxLength: 5 }), law), SEEDED);
  });

  test("so are powers, and angles in every quadrant", () => {
    const [Long, Longer] = [withDigits(25), decimalWith(60)];
    const values = [...SPECIAL, "3", "-7", "0.3", "-2.5", "1e-400"];
    for (const a of values)
      for (const b of values.slice(0, -1)) {
        expect(new Long(a).pow(b).toString(), `${a}^${b}`).toBe(Longer.pow(a, b).toSD(25).toString());
        if (a !== "1e-400" && !b.endsWith("Infinity"))
          expect(atan2(new Long(a), new Long(b)).toString(), `${a}, ${b}`).toBe(Longer.atan2(a, b).toSD(25).toString());
      }
  });
});

describe("trigonometric functions", () => {
  test("have 2,000 digits", () => {
    const Long = withDigits(2005);
    const angle = pi(Long).div(5);
    const golden = Long.sqrt(5).plus(1).div(2);
    expectDigits(angle.cos(), golden.div(2), 2000);
    expectDigits(angle.div(2).sin(), golden.minus(1).div(2), 2000);
    expectDigits(angle.tan().pow(2), Long.sub(5, Long.sqrt(20)), 2000);
    expectDigits(golden.div(2).acos(), angle, 2000);
    expectDigits(Long.atan(0.2).times(16).minus(Long.div(1, 239).atan().times(4)), pi(Long), 2000);
    expectDigits(golden.ln().sinh(), new Long(0.5), 2000);
  });

  test("tan has the digits of mpmath next to its pole", () => {
    expect(withDigits(20).tan("1.5707963267948966192313216916397514").toString()).toBe("2.3753767665434648105e+34");
  });

  test("keep their digits next to poles and zeros", () => {
    const Long = withDigits(40);
    const halfPi = decimalWith(500).acos(0);
    for (const count of [35, 300]) {
      const gap = halfPi.minus(halfPi.toSD(count));
      expectDigits(Long.tan(halfPi.toSD(count)), gap.pow(-1), 38);
      expectDigits(Long.cos(halfPi.toSD(count)), gap, 38);
      expectDigits(Long.sin(halfPi.toSD(count).times(2)), gap.times(2), 38);
    }
  });
});

describe("a user's model", () => {
  const auditor = new Auditor([fact("share", "", "", Rational.of(3, 10)).fact]);
  const handed = auditor.value("share");
  const decimal = new (decimalWith(handed.constructor.precision))("0.3");
  const methods = Object.keys(Decimal.prototype).filter(
    (name) => name !== "constructor" && typeof decimal[name] === "function",
  );

  test("can call every method of a Decimal on what it is handed, with Decimals as arguments", () => {
    const outcome = (x, name, values) => {
      try {
        const result = x[name](...values);
        return [Decimal.isDecimal(result), typeof result, String(result)];
      } catch (error) {
        return error.message;
      }
    };
    expect(methods.length).toBeGreaterThan(90);
    for (const name of methods)
      for (const values of [[], [3], [2, Decimal.ROUND_UP], [new Decimal("0.125"), new Decimal(7)]])
        expect(outcome(handed, name, values), `${name}(${values})`).toEqual(outcome(decimal, name, values));
  });

  test("can hand it to decimal.js, print it, and use its constructor", () => {
    expect(handed).toBeInstanceOf(Decimal);
    expect(new Decimal(1).minus(handed).toString()).toBe("0.7");
    expect([handed.d, handed.e, handed.s]).toEqual([decimal.d, decimal.e, decimal.s]);
    expect([JSON.stringify(handed), inspect(handed), +handed]).toEqual(['"0.3"', "0.3", 0.3]);
    const Long = handed.constructor;
    expect([Long.hypot(handed, "0.4"), Long.sum(1, handed), Rational.of(1, 8).toLong(Long)].join()).toBe(
      "0.5,1.3,0.125",
    );
  });

  test("can give Decimals as facts and as evidence", () => {
    const root = decimalWith(60).sqrt(2);
    const own = new Auditor([fact("root", "", "", root).fact]);
    expect(own.equal("same", "", () => [[own.value("root"), root]])).toBeLessThan(1e-49);
    expect(own.equal("other", "", () => [[own.value("root"), root.plus("1e-30")]])).toBeGreaterThan(1e-31);
    expect(own.evaluate("root * y", { y: root }).toNumber()).toBe(2);
  });
});
