/** A look at all particles after each step: it tightens the bounds of the trials, and adds a sample to the averages. */
import { memoised, range } from "../../algebra/lists.js";
import { Working } from "../../algebra/long.js";
import { SIGNS } from "../../exact/ideal-gas.js";
import {
  add,
  and,
  div,
  dot,
  fact,
  floor,
  less,
  max,
  mul,
  named,
  type Operand,
  parameter,
  pow,
  select,
  sqrt,
  square,
  sub,
  ZERO,
} from "../../ir/build.js";
import { Row } from "../../ir/control.js";
import type { Constant, Expr } from "../../ir/expression.js";
import { pass, Pool } from "../../ir/pools.js";
import { gaussRule } from "../../quadrature/gauss.js";
import { namedWeight } from "../../quadrature/weights.js";
import { PI } from "../../ir/constants.js";
import { log } from "../../ir/elementary.js";
import { type Entries, PARTICLES, velocityOf } from "./chain.js";
import { Mesh } from "./mesh.js";
import { COLUMNS, hasMesh, type ParticleOptions, SOURCE } from "./options.js";

export const BIN_POINTS = 12;

const BINS = parameter("bins");
const [TALLY, TABLE] = [new Pool("tally", BINS), new Pool("table", mul(COLUMNS.length, BINS))];
const entryOf = (bin: Expr, column: string): Expr =>
  add(
    mul(COLUMNS.length, bin),
    COLUMNS.findIndex(({ name }) => name === column),
  );

const binRule = memoised((): Constant[][] => {
  const { nodes, weights } = gaussRule(namedWeight("legendre"), BIN_POINTS, Working.precision);
  return range(BIN_POINTS).map((k) => [
    fact(
      `bin.node[${k}]`,
      `Gauss-Legendre node ${k} of a bin from 0 to 1`,
      `${SOURCE}, Eq. 5.1`,
      nodes[k].plus(1).div(2),
    ),
    fact(`bin.weight[${k}]`, "its weight", `${SOURCE}, Eq. 5.1`, weights[k].div(2)),
  ]);
});

export interface Scales {
  readonly density: Expr;
  readonly meshWidth: Expr;
  readonly binWidth: Expr;
}

export interface Sampling {
  /** The share that this sample gets in the averages. */
  readonly weight: Operand;
  /** The first `fastest`, which is 0 unless the census must wait for the pass that gives it. */
  readonly fastest: Operand;
  /** At the start: the occupations that the other columns are made from, as functions of v². */
  readonly curves?: Readonly<Record<"equilibrium" | "maxwellian", (squared: Expr) => Expr>>;
}

export const blend = (mean: Expr, sample: Expr, weight: Operand): Expr => add(mean, mul(weight, sub(sample, mean)));

/** The integrand of H in Sec. IV. Fermions that the noise has put above 1 have no holes. */
function entropyDensity(sign: number, f: Expr): Expr {
  const timesLog = (x: Expr): Expr => select(less(0, x), mul(x, log(x)), 0);
  return sign === 0 ? sub(timesLog(f), f) : add(timesLog(f), mul(sign, timesLog(sub(1, mul(sign, f)))));
}

type Count = "fastest" | "fullest" | "squares" | "fourths" | "unbinned" | "unmeshed";

function countParticles(
  options: ParticleOptions,
  { meshWidth, binWidth }: Scales,
  first: Operand,
): Record<Count, Expr> {
  const mesh = new Mesh(options, meshWidth);
  const start = { fastest: first, fullest: 0, squares: 0, fourths: 0, unbinned: 0, unmeshed: 0 };
  return pass("particle", PARTICLES, start, (particle, sofar) => {
    const v = velocityOf(particle);
    const squared = named("squared", dot(v, v));
    const bin = named("bin", floor(div(sqrt(squared), binWidth)));
    const binned = named("binned", and(less(-1, bin), less(bin, BINS)));
    const shares = hasMesh(options) ? mesh.sharesOf(v) : [];
    return {
      next: {
        fastest: max(sofar.fastest, squared),
        fullest: max(sofar.fullest, ...shares.map((share) => mesh.countIn(share))),
        squares: add(sofar.squares, squared),
        fourths: add(sofar.fourths, square(squared)),
        unbinned: add(sofar.unbinned, select(binned, 0, 1)),
        unmeshed: add(sofar.unmeshed, ...shares.map(({ inside, weight }) => select(inside, ZERO, weight))),
      },
      puts: [TALLY.add(select(binned, bin, 0), select(binned, 1, 0))],
    };
  });
}

/** @returns With `kurtosis` that of this sample alone. */
export function census(
  options: ParticleOptions,
  scales: Scales,
  { weight, fastest: first, curves }: Sampling,
): Entries & { kurtosis: Expr } {
  const { density, binWidth } = scales;
  const { fastest, fullest, squares, fourths, unbinned, unmeshed } = countParticles(options, scales, first);
  const averageOver = (bin: Expr, occupation: (squared: Expr) => Expr): Expr => {
    const row = new Row("node", binRule(), true);
    const squared = square(
      mul(
        add(
          bin,
          row.constant("bin.nodes", ([node]) => node),
        ),
        binWidth,
      ),
    );
    return mul(
      4,
      PI,
      row.sum(
        mul(
          row.constant("bin.weights", ([, share]) => share),
          squared,
          occupation(squared),
        ),
      ),
    );
  };

  // Carrying one of its results makes this pass wait for the one that fills the tally.
  const { squaredError, hFunctional } = pass(
    "bin",
    BINS,
    { squaredError: 0, hFunctional: 0, unbinned },
    (bin, sofar) => {
      const particles = named("particles", mul(div(density, PARTICLES), TALLY.at(bin)));
      const volume = named("volume", mul(div(4, 3), PI, pow(binWidth, 3), sub(pow(add(bin, 1), 3), pow(bin, 3))));
      const distribution = named(
        "distribution",
        blend(TABLE.at(entryOf(bin, "distribution")), div(particles, binWidth), weight),
      );
      const equilibrium = curves ? averageOver(bin, curves.equilibrium) : TABLE.at(entryOf(bin, "equilibrium"));
      const fixed = curves
        ? { speed: mul(add(bin, 0.5), binWidth), equilibrium, maxwellian: averageOver(bin, curves.maxwellian) }
        : {};
      return {
        next: {
          ...sofar,
          squaredError: add(sofar.squaredError, mul(binWidth, square(sub(distribution, equilibrium)))),
          hFunctional: add(
            sofar.hFunctional,
            mul(volume, entropyDensity(SIGNS[options.statistics], div(particles, volume))),
          ),
        },
        puts: [
          TALLY.set(bin, 0),
          ...Object.entries({ distribution, ...fixed }).map(([column, value]) =>
            TABLE.set(entryOf(bin, column), value),
          ),
        ],
      };
    },
  );
  const kurtosis = div(mul(PARTICLES, fourths), square(squares));
  return {
    fastest,
    fullest,
    kurtosis,
    squaredError,
    hFunctional,
    unbinned: div(unbinned, PARTICLES),
    unmeshed: div(unmeshed, PARTICLES),
  };
}
