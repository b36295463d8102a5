/** A look at all particles after each step: it tightens the bounds of the trials, and adds a sample to the averages. */
import { memoised, range } from "../../algebra/lists.js";
import { Working } from "../../algebra/long.js";
import { SIGNS } from "../../exact/ideal-gas.js";
import { add, div, fact, max, mul, type Operand, parameter, select, square, ZERO } from "../../ir/build.js";
import { Row } from "../../ir/control.js";
import type { Constant, Expr } from "../../ir/expression.js";
import { pass, Pool } from "../../ir/pools.js";
import { gaussRule } from "../../quadrature/gauss.js";
import { namedWeight } from "../../quadrature/weights.js";
import { equations, formula } from "../../notation/graph.js";
import { type Entries, PARTICLES, velocityOf } from "./chain.js";
import { Mesh } from "./mesh.js";
import { COLUMNS, hasMesh, type ParticleOptions, SOURCE } from "./options.js";

export const BIN_POINTS = 12;

const BINS = parameter("bins");
const TALLY = new Pool("tally", BINS);
const TABLE = new Pool("table", mul(COLUMNS.length, BINS));
const entryOf = (bin: Expr, column: string): Expr =>
  formula({ bin })`${COLUMNS.length} bin + ${COLUMNS.findIndex(({ name }) => name === column)}`;

const binRule = memoised((): Constant[][] => {
  const { nodes, weights } = gaussRule(namedWeight("legendre"), BIN_POINTS, Working.precision);
  const source = `${SOURCE}, Eq. 5.1`;
  return range(BIN_POINTS).map((k) => [
    fact(`bin.node[${k}]`, `Gauss-Legendre node ${k} of a bin from 0 to 1`, source, nodes[k].plus(1).div(2)),
    fact(`bin.weight[${k}]`, "its weight", source, weights[k].div(2)),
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

export const blend = (mean: Expr, sample: Expr, weight: Operand): Expr =>
  formula({ mean, sample, weight })`mean + weight (sample - mean)`;

/** The integrand of H in Sec. IV. Fermions that the noise has put above 1 have no holes. */
const entropyDensity = (sign: number, f: Expr): Expr => formula({ sign, f, isClassical: sign === 0 })`
  timesLog(x) = x > 0 ? x log(x) : 0
  isClassical ? timesLog(f) - f : timesLog(f) + sign timesLog(1 - sign f)`;

/** The particles per volume and speed that an occupation f(v²) gives, on average over a bin. */
function averageOver(bin: Expr, binWidth: Expr, f: (squared: Expr) => Expr): Expr {
  const row = new Row("node", binRule(), true);
  const [node, weight] = ["bin.nodes", "bin.weights"].map((name, n) => row.constant(name, (point) => point[n]));
  return formula({ bin, binWidth, f, row, node, weight })`
    v = (bin + node) binWidth
    4 pi row.sum(weight v^2 f(v^2))`;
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
    const { squared, bin, binned } = equations({ v, binWidth, BINS })`
      squared = dot(v, v)
      bin     = floor(sqrt(squared) / binWidth)
      binned  = -1 < bin < BINS`;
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
  const h = (f: Expr): Expr => entropyDensity(SIGNS[options.statistics], f);

  // Carrying one of its results makes this pass wait for the one that fills the tally.
  const start = { squaredError: 0, hFunctional: 0, unbinned };
  const { squaredError, hFunctional } = pass("bin", BINS, start, (bin, sofar) => {
    const stored = (column: string): Expr => TABLE.at(entryOf(bin, column));
    const equilibrium = curves ? averageOver(bin, binWidth, curves.equilibrium) : stored("equilibrium");
    const scope = { n: density, N: PARTICLES, dv: binWidth, bin, weight, equilibrium, blend, h };
    const { speed, distribution, squaredError, hFunctional } = equations(scope, { sofar })`
      speed        = (bin + 1/2) dv
      volume       = 4/3 * pi dv^3 ((bin + 1)^3 - bin^3)
      particles    = n / N * ${TALLY.at(bin)}
      distribution = blend(${stored("distribution")}, particles / dv, weight)   # Eq. 5.1
      squaredError = sofar.squaredError + dv (distribution - equilibrium)^2
      hFunctional  = sofar.hFunctional + volume h(particles / volume)`;
    const fixed = curves ? { speed, equilibrium, maxwellian: averageOver(bin, binWidth, curves.maxwellian) } : {};
    const columns = Object.entries({ distribution, ...fixed });
    return {
      next: { ...sofar, squaredError, hFunctional },
      puts: [TALLY.set(bin, 0), ...columns.map(([column, value]) => TABLE.set(entryOf(bin, column), value))],
    };
  });
  return {
    fastest,
    fullest,
    kurtosis: formula({ N: PARTICLES, fourths, squares })`N fourths / squares^2`,
    squaredError,
    hFunctional,
    unbinned: div(unbinned, PARTICLES),
    unmeshed: div(unmeshed, PARTICLES),
  };
}
