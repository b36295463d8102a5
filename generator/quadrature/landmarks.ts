/**
 * Finds where a formula has a kink, a jump, a pole or a narrow peak. Sampling its values could miss these, but its parts
 * give them away: however narrow exp(-1e12 (x - 0.3)^2) is, x - 0.3 changes its sign there. So the zeros and extremes of
 * the parts are found in doubles, and those are kept at which some function's argument changes abruptly.
 */
import { type Formula, parseFormula, substituted, variablesOf } from "../algebra/formula.js";
import { toProfile } from "../algebra/formula-double.js";
import { evaluateLong } from "../algebra/formula-long.js";
import { range } from "../algebra/lists.js";
import { type Long, rounded, withDigits } from "../algebra/long.js";
import type { Place } from "./substitutions.js";

/** An argument that makes its function rough where it nearly vanishes, or else where it changes by more than 1. */
interface Argument {
  readonly formula: Formula;
  readonly roughAtZero: boolean;
}

interface Candidate {
  readonly x: number;
  /** The part that vanishes there, by which the place can be found to any number of digits. */
  readonly zeroOf?: Formula;
}

/** A part with more zeros or extremes than this oscillates, and is left to the sampling. */
const MOST_CANDIDATES = 100;
/** A change is abrupt within this share of the way to the nearest end. */
const NEARBY = 1 / 16;
/** A lower whole power makes no peak narrow. */
const HIGH_POWER = 30;

const hasX = (formula: Formula): boolean => variablesOf(formula).length > 0;

function inDoubles(formula: Formula): (x: number) => number {
  const profile = toProfile(formula, {});
  return typeof profile === "number" ? () => profile : (x) => profile(x, 0, 0, 0);
}

function partsOf(formula: Formula): Formula[] {
  return formula.kind === "apply" && hasX(formula) ? [...formula.operands.flatMap(partsOf), formula] : [];
}

function argumentsOf(part: Formula): Argument[] {
  if (part.kind !== "apply") return [];
  const [a, b] = part.operands;
  const spelt = (text: string): Formula => substituted(parseFormula(text, ["a", "b"]), { a, b });
  const zerosOf = (...texts: string[]): Argument[] =>
    texts.map((text) => ({ formula: spelt(text), roughAtZero: true }));
  const changesOf = (text: string): Argument[] => [{ formula: spelt(text), roughAtZero: false }];
  const isAmong = (names: string): boolean => names.split(" ").includes(part.operator);
  if (isAmong("abs sign sqrt cbrt log ln log10")) return zerosOf("a");
  if (isAmong("< <= > >= == != min max")) return zerosOf("a - b");
  if (isAmong("exp sinh cosh tanh erf atan asinh")) return changesOf("a");
  if (isAmong("asin acos acosh atanh")) return zerosOf("1 - a^2");
  if (isAmong("hypot atan2")) return zerosOf("a", "b");
  if (isAmong("floor ceil")) return zerosOf("sin(pi a)");
  if (isAmong("round")) return zerosOf("cos(pi a)");
  if (isAmong("mod")) return zerosOf("sin(pi a / b)");
  if (isAmong("tan")) return zerosOf("cos(a)");
  if (isAmong("/")) return zerosOf("b");
  if (!isAmong("pow")) return [];
  const exponent = hasX(b) ? NaN : inDoubles(b)(0);
  return [
    ...(Number.isInteger(exponent) && exponent >= 0 ? [] : zerosOf("a")),
    ...(Math.abs(exponent) < HIGH_POWER ? [] : changesOf("b ln(abs(a))")),
  ];
}

/** The places between two ends, of which one may be infinite, in ascending order. */
export function landmarksOf(formula: Formula, from: number, to: number): Place[] {
  const rough = partsOf(formula)
    .flatMap(argumentsOf)
    .filter((argument) => hasX(argument.formula));
  const tests = rough.map(({ formula: part, roughAtZero }) => {
    const value = inDoubles(part);
    return (x: number, beside: number): boolean =>
      roughAtZero ? Math.abs(value(x)) < Math.abs(value(beside)) / 2 : Math.abs(value(beside) - value(x)) > 1;
  });
  const roomAt = (x: number): number => Math.min(x - from, to - x);
  const isAbrupt = ({ x }: Candidate): boolean =>
    [-NEARBY, NEARBY, NEARBY / 37].some((share) => tests.some((test) => test(x, x + share * roomAt(x))));

  const found: Candidate[] = [];
  const add = (candidates: readonly Candidate[]): void => {
    for (const candidate of candidates) {
      const { x, zeroOf } = candidate;
      // An extreme is only known to half the digits of a double.
      const blur = 1e-13 * Math.abs(x) + (zeroOf ? 0 : 1e-6 * roomAt(x));
      const twin = found.findIndex((other) => Math.abs(other.x - x) <= blur);
      if (roomAt(x) > blur && twin < 0) found.push(candidate);
      else if (twin >= 0 && !found[twin].zeroOf && zeroOf) found[twin] = candidate;
    }
  };
  const grid = gridOver(from, to);
  const points = (): number[] => [...new Set([...grid, ...found.map(({ x }) => x)])].sort((a, b) => a - b);
  for (const part of new Set(rough.flatMap((argument) => [...partsOf(argument.formula), argument.formula]))) {
    const value = inDoubles(part);
    add(extremesAmong(points(), value).map((x) => ({ x })));
    add(zerosAmong(points(), value).map((x) => ({ x, zeroOf: part })));
  }
  return found
    .filter(isAbrupt)
    .sort((a, b) => a.x - b.x)
    .map(placeOf);
}

function gridOver(from: number, to: number): number[] {
  if (from === -Infinity) return gridOver(-to, Infinity).map((x) => -x);
  const inside =
    to === Infinity
      ? range(36 * 32).map((k) => from + 10 ** (k / 32 - 6))
      : range(1023).map((k) => from + (to - from) * Math.sin((Math.PI * (k + 1)) / 2048) ** 2);
  return [from, ...inside, to, 0].filter((x) => x >= from && x <= to && x < Infinity);
}

function zerosAmong(points: readonly number[], value: (x: number) => number): number[] {
  const signs = points.map((x) => Math.sign(value(x)));
  const changes = range(points.length).filter(
    (n) => signs[n] * signs[n + 1] < 0 || (signs[n] === 0 && Math.abs(signs[n - 1] * signs[n + 1]) === 1),
  );
  return (changes.length > MOST_CANDIDATES ? [] : changes).map((n) => {
    let low = points[n];
    let high = signs[n] === 0 ? low : points[n + 1];
    for (let middle; (middle = (low + high) / 2) > low && middle < high;) {
      if (Math.sign(value(middle)) === signs[n]) low = middle;
      else high = middle;
    }
    return high;
  });
}

function extremesAmong(points: readonly number[], value: (x: number) => number): number[] {
  const values = points.map(value);
  const turns = range(points.length).filter((n) => {
    const rise = values[n] - values[n - 1];
    const fall = values[n] - values[n + 1] || values[n] - values[n + 2];
    return Math.sign(rise) * Math.sign(fall) > 0 && Math.abs(rise + fall) > 1e-9 * Math.abs(values[n]);
  });
  return (turns.length > MOST_CANDIDATES ? [] : turns).map((n) => {
    const side = Math.sign(values[n] - values[n - 1]);
    let low = points[n - 1];
    let high = points[n + 1];
    for (let round = 0; round < 90; round++) {
      const third = (high - low) / 3;
      if (side * value(low + third) < side * value(high - third)) low += third;
      else high -= third;
    }
    return low;
  });
}

/** A zero by the secant method. Where that fails, as it does at a jump, the double has to do. */
function placeOf({ x, zeroOf }: Candidate): Place {
  return (digits) => {
    const Long = withDigits(digits + 20);
    const start = new Long(x);
    if (!zeroOf || x === 0) return start;
    const pointAt = (at: Long): { at: Long; value: Long } => ({ at, value: evaluateLong(zeroOf, { x: at }, Long) });
    let before = pointAt(start.times(1 + 1e-12));
    let now = pointAt(start);
    for (
      let round = 0;
      round < 40 &&
      now.at
        .minus(start)
        .abs()
        .lt(Math.abs(1e-6 * x));
      round++
    ) {
      const step = now.value.times(now.at.minus(before.at)).div(now.value.minus(before.value));
      if (now.value.isZero() || step.e < start.e - digits - 5) return rounded(now.at, withDigits(digits));
      before = now;
      now = pointAt(now.at.minus(step));
    }
    return start;
  };
}
