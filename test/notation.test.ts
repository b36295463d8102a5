import { expect, test } from "vitest";
import { withDigits } from "../generator/algebra/long.js";
import { Rational } from "../generator/algebra/rational.js";
import { equations, formula, long, polynomial, rational, symbols, vector } from "../generator/authoring.js";
import { unitOf } from "../generator/audit/single-kernel.js";
import { printC } from "../generator/emit/c.js";
import { add, and, div, dot, fact, less, mul, named, select, sqrt, square, sub, ZERO } from "../generator/ir/build.js";
import { load, store } from "../generator/ir/control.js";
import { exp, log } from "../generator/ir/elementary.js";
import { fold } from "../generator/ir/fold.js";
import { inLongs } from "../generator/notation/longs.js";

const [a, b, c] = [0, 1, 2].map((n) => load("given", n));
const printed = (...values) => printC(unitOf(values.map((value, n) => store("found", n, value))));
const exactly = (value) => fold(value).exact.toString();

test("equations print the same C as the builders do", () => {
  const { heat } = equations({ a, b, c })`
    k    = (a - b) / (c a)   # a comment
    heat = 2 k / (2 - k
           + sqrt((2 - k)^2 + 4 (1 - k) c))`;
  const k = named("k", div(sub(a, b), mul(c, a)));
  const built = named("heat", div(mul(2, k), add(sub(2, k), sqrt(add(square(sub(2, k)), mul(4, sub(1, k), c))))));
  expect(printed(heat)).toBe(printed(built));
  expect(printed(heat)).not.toBe(printed(mul(2, built)));
});

test("conditions, powers and holes", () => {
  expect(printed(formula({ a, b })`0 < a < b ? a^(3/2) : ${c}^b`)).toBe(
    printed(select(and(less(0, a), less(a, b)), mul(a, sqrt(a)), exp(mul(b, log(c))))),
  );
});

test("numbers are exact, and zero stays recognisable", () => {
  expect(exactly(formula({ third: Rational.of(1, 3) })`0.1 + third - 2^-2 + 1e-3`)).toBe("553/3000");
  expect(exactly(formula()`1.00000000000000000001 - 1`)).toBe(`1/1${"0".repeat(20)}`);
  expect(formula({ a, none: 0 })`x = none a / (1 + a)`).toBe(ZERO);
});

test("an index runs over its lists, and a sum over the indices that nothing else binds", () => {
  const scope = { M: [[1, 2, 3], [4, 5, 6]], x: [1, 10, 100], state: { u: [7, 8] }, axis: 1 }; // prettier-ignore
  expect(vector(scope)`sum(M[i][j] x[j]) + state.u[i]`.map(exactly)).toEqual(["328", "662"]);
  const found = equations(scope)`
    T[j][i] = M[i][j]
    y[j]    = T[j][axis] + j
    total   = sum(y) + sum(state.u[i] sum(M[i][j])) + x[2]`;
  expect(found.matrices.T[2].map(exactly)).toEqual(["3", "6"]);
  expect(found.vectors.y.map(exactly)).toEqual(["4", "6", "8"]);
  expect(exactly(found.total)).toBe("280");
  expect(printed(formula({ u: [a, b], v: [b, c, a] })`dot(u, v)`)).toBe(printed(dot([a, b], [b, c])));
});

test("functions come from the scope or from an equation, and a boolean picks its branch at once", () => {
  const gas = {
    mass: 3,
    energy(state) {
      return mul(this.mass, state.density);
    },
  };
  const value = formula({ gas, state: { density: 2 }, isMassive: true, missing: undefined })`
    twice(x) = 2 x
    isMassive ? twice(gas.energy(state) + 1) : missing`;
  expect(exactly(value)).toBe("14");
});

test("the same text gives polynomials, fractions and long floats", () => {
  expect(polynomial(symbols("x"), { n: 2 })`(x + 1)^n / 2 - x`.toString()).toBe("1/2 + 1/2*x^2");
  expect(rational({ n: 3 })`n / (n + 1)`.toString()).toBe("3/4");
  const two = fact("two", "2", "counting", Rational.of(2));
  expect(long({ two })`zeta(two) / pi^2 * 6 - 1`.abs().lt(1e-45)).toBe(true);
  expect(inLongs(withDigits(80)).formula({ x: 3 })`x > 2 ? 1 / x : 0`.toString()).toBe(`0.${"3".repeat(80)}`);
});

test.each([
  [() => formula({ density: a })`2 densty`, /in "2 densty": unknown name "densty"; did you mean "density"/],
  [() => formula({ a, yes: true })`yes ? a : b`, /unknown name "b"/],
  [() => formula({ a })`constructor`, /unknown name/],
  [() => formula({ u: [a] })`2 u`, /u is a list, and needs an index/],
  [() => formula({ u: [a] })`u[1]`, /u\[1\] is undefined/],
  [() => formula({ u: [a] })`u[i]`, /nothing binds the index i/],
  [() => vector({ u: [a], v: [a, b] })`u[i] v[i]`, /1 entries of u and 2 entries of v/],
  [() => formula({ a })`1 / 2 a`, /ambiguous/],
  [() => formula({ a })`sqrt(a, a)`, /sqrt takes 1 argument/],
  [() => equations({ a })`heat = a`.heet, /unknown equation "heet"/],
  [() => equations({ a })`heat = a`.vectors.heat, /vector "heat"/],
  [() => equations({ a })`2 a`, /no equation/],
  [() => polynomial(symbols("x"))`1 / x`, /not a number/],
])("a wrong text names its fault (%#)", (attempt, message) => expect(attempt).toThrow(message));

test("entries are named for their axes or their positions", () => {
  const { u, flux } = equations({ m: [a, b] })`
    u[i]    = 2 m[i]
    flux[i] = u[i] m[i]`.vectors;
  expect([...u, ...flux].map(({ name }) => name)).toEqual(["ux", "uy", "flux0", "flux1"]);
});
