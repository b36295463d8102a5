/** Checks of the rule along one coordinate of a model file's momenta, and of the matrix of its force. */
import { range } from "../../algebra/lists.js";
import type { Long } from "../../algebra/long-float.js";
import { FACT_DIGITS, total } from "../../algebra/long.js";
import { pi } from "../../algebra/transcendental.js";
import { Auditor, type Pair, Wide } from "../../audit/auditor.js";
import { dotLong } from "../../audit/rules.js";
import type { Coordinate } from "../../engines/kinetic/coordinates.js";

/** A function of the coordinate that the nodes interpolate, with its slope. */
type Test = (x: Long) => readonly [value: Long, slope: Long];

const MOST_TESTS = 6;
const PANEL = 16;
const DEEPEST = 100;

const monomial =
  (j: number, of: Test = (x) => [x, new Wide(1)]): Test =>
  (x) => {
    const [y, slope] = of(x);
    return [
      y.pow(j),
      j === 0
        ? new Wide(0)
        : y
            .pow(j - 1)
            .times(slope)
            .times(j),
    ];
  };

/** The angle to the nearer end of the first axis. It is linear in each quadrant, and every mirror keeps it. */
const triangle: Test = (angle) => {
  const rest = angle.minus(angle.div(pi(Wide)).round().times(pi(Wide)));
  return [rest.abs(), new Wide(rest.s)];
};

/** ∫ of several functions over u from 0 to 1, by halving panels until each agrees with its halves. */
function integrals(of: (u: number) => number[], sizes: readonly number[]): number[] {
  // Clenshaw and Curtis's rule has the ends among its points, so no jump can hide beside them.
  const rule = range(PANEL + 1).map((k) => {
    const angle = (Math.PI * k) / PANEL;
    const waves = range(PANEL / 2).map(
      (j) => ((2 * j + 2 < PANEL ? 2 : 1) * Math.cos(2 * (j + 1) * angle)) / (4 * (j + 1) ** 2 - 1),
    );
    return [Math.cos(angle), ((k % PANEL === 0 ? 0.5 : 1) * waves.reduce((rest, wave) => rest - wave, 1)) / PANEL];
  });
  const panel = (from: number, width: number): number[] =>
    rule.reduce(
      (sums, [xi, weight]) => of(from + (width * (xi + 1)) / 2).map((value, j) => sums[j] + width * weight * value),
      sizes.map(() => 0),
    );
  const refined = (from: number, width: number, whole: readonly number[], depth: number): number[] => {
    const [low, high] = [panel(from, width / 2), panel(from + width / 2, width / 2)];
    const isDone = depth > 2 && whole.every((value, j) => !(Math.abs(low[j] + high[j] - value) > 1e-13 * sizes[j]));
    const parts =
      isDone || depth >= DEEPEST
        ? [low, high]
        : [refined(from, width / 2, low, depth + 1), refined(from + width / 2, width / 2, high, depth + 1)];
    return sizes.map((_, j) => parts[0][j] + parts[1][j]);
  };
  return refined(0, 1, panel(0, 1), 0);
}

export class RuleChecks {
  private readonly isFolded: boolean;

  constructor(
    private readonly auditor: Auditor,
    private readonly coordinate: Coordinate,
  ) {
    this.isFolded = coordinate.points.length < coordinate.whole.points.length;
  }

  read(what: "node" | "weight"): Long[] {
    return this.coordinate.points.map((_, k) => this.auditor.value(`${this.coordinate.option}.${what}[${k}]`));
  }

  /** @param powers Those of the coordinate in the measure, and in the weight of the Gauss rule. */
  checkGauss(density: (x: number) => number, [measure, power]: readonly number[]): void {
    const { option, kind, whole } = this.coordinate;
    const statement = `the rule of options.${option} integrates the weight, as mathjs has it, times every power below ${2 * whole.span}`;
    this.auditor.check(`${option}.gauss`, statement, 1e-9, () => {
      const [nodes, weights] = [this.read("node"), this.read("weight")].map((values) =>
        values.map((value) => value.toNumber()),
      );
      const far = Math.max(...nodes.map(Math.abs)) || 1;
      const degrees = range(2 * whole.span).filter((j) => !this.isFolded || j % 2 === 0);
      const terms = (x: number, factor: number): number[] =>
        degrees.map((j) => (factor === 0 ? 0 : factor * (x / far) ** j));
      const summed = nodes.map((x, k) => terms(x, weights[k] * x ** (power - measure) * density(x)));
      const sizes = degrees.map((_, j) => summed.reduce((sum, row) => sum + Math.abs(row[j]), 0) || 1);
      // x = far u²/(1 - u) is gentle at a singular origin.
      const sides = (kind === "size" ? [1] : [1, -1]).map((sign) =>
        integrals((u) => {
          const x = (sign * far * u * u) / (1 - u);
          return terms(x, u > 0 && u < 1 ? (x ** power * density(x) * far * u * (2 - u)) / (1 - u) ** 2 : 0);
        }, sizes),
      );
      const sums = degrees.map((_, j) => summed.reduce((sum, row) => sum + row[j], 0));
      return Math.max(
        ...sums.map((sum, j) => Math.abs(sides.reduce((all, side) => all + side[j], 0) - sum) / sizes[j]),
      );
    });
  }

  checkAngles(): void {
    const { option, kind, whole } = this.coordinate;
    const half = pi(Wide);
    const exact: [Test, Long][] = this.tests(2).map((test, j) => {
      if (kind === "cosine") return [test, new Wide(j % 2 === 0 ? 2 : 0).div(j + 1)];
      return [
        test,
        whole.span === whole.points.length
          ? half.times(j === 0 ? 2 : 0)
          : half
              .div(2)
              .pow(j + 1)
              .times(4)
              .div(j + 1),
      ];
    });
    const statement = `the rule of options.${option} integrates the functions of the angle that it is made for`;
    const pairs = (): Pair[] =>
      exact.map(([test, value]) => [
        dotLong(
          this.read("weight"),
          this.read("node").map((x) => test(x)[0]),
        ),
        value,
      ]);
    this.auditor.equal(`${option}.exact`, statement, pairs, 1);
  }

  /** For each test function ψ and each node, the change of Σ ψ f under unit flux there must be ψ′ times its weight. */
  checkDrift(rule?: readonly (readonly Long[])[]): void {
    const {
      auditor,
      coordinate: { option, points },
    } = this;
    const entry = (what: string, i: number, k: number): Long => auditor.value(`${option}.${what}[${i}][${k}]`, 0);
    const [isPassed, isTurned, isAcross] = ["passed", "drift", "across"].map((what) =>
      auditor.has(`${option}.${what}[0][0]`),
    );
    if (!isPassed && !isTurned) return;
    const timesSine =
      (test: Test): Test =>
      (x) => {
        const [[value, slope], sine] = [test(x), x.pow(2).neg().plus(1).sqrt()];
        return [value.times(sine), slope.times(sine).minus(value.times(x).div(sine))];
      };
    const tests = [
      ...this.tests(1).map((test) => [test, 1] as const),
      ...(isAcross ? this.tests(1).map((test) => [timesSine(test), -1] as const) : []),
    ];
    const statement = `along options.${option}, a force keeps the particles and changes their moments as the equation does`;
    auditor.check(`${option}.weak`, statement, 10 ** (2 - FACT_DIGITS), () => {
      const [nodes, weights] = rule?.map((values) => values.map((value) => new Wide(value))) ?? [
        this.read("node"),
        this.read("weight"),
      ];
      const errors = tests.flatMap(([test, sign]) => {
        const psi = nodes.map((x) => test(x)[0]);
        return nodes.map((x, k) => {
          const terms = range(points.length - Number(isPassed)).map((i) =>
            isPassed
              ? entry("passed", i, k).times(psi[i + 1].minus(psi[i]))
              : entry("drift", i, k)
                  .plus(entry("across", i, k).times(sign))
                  .times(weights[i])
                  .times(psi[i]),
          );
          const size = total([weights[k], ...terms.map((term) => term.abs())]);
          return total(terms)
            .minus(weights[k].times(test(x)[1]))
            .div(size)
            .abs()
            .toNumber();
        });
      });
      return Math.max(...errors);
    });
  }

  /** @param reach 1 for functions that the nodes interpolate, and 2 for those that they integrate. */
  private tests(reach: number): Test[] {
    const { kind, whole, points, isClosed } = this.coordinate;
    const degrees = range(
      points.length === 1 ? 1 : reach === 1 ? Math.min(whole.exactOn ?? whole.span, MOST_TESTS) : 2 * whole.span,
    );
    if (kind === "angle" && whole.span < whole.points.length) return degrees.map((j) => monomial(j, triangle));
    if (kind === "angle")
      return degrees
        .filter((m) => 4 * m < reach * whole.span)
        .map((m) => (x) => [
          x.times(2 * m).cos(),
          x
            .times(2 * m)
            .sin()
            .times(-2 * m),
        ]);
    const centre = isClosed ? new Wide(whole.points[0]).plus(whole.points[whole.points.length - 1]).div(2) : 0;
    return degrees
      .filter((j) => j % 2 === 0 || !(isClosed || this.isFolded))
      .map((j) => monomial(j, (x) => [x.minus(centre), new Wide(1)]));
  }
}
