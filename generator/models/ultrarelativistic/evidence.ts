import { range } from "../../algebra/lists.js";
import { type Long, total, Working } from "../../algebra/long.js";
import { Rational } from "../../algebra/rational.js";
import { type Auditor, type Pair, type Point, Wide } from "../../audit/auditor.js";
import { comparison, type Evidence, type Sample, velocitySet } from "../../audit/evidence.js";
import { checkCosines } from "../../audit/fourier.js";
import { checkEquationOfState, energyAndMomentum, lorentzFactor } from "../../audit/massless-gas.js";
import { ordinatesIn } from "../../audit/ordinates.js";
import { dotLong } from "../../audit/rules.js";
import { exact } from "../../ir/build.js";
import { fold } from "../../ir/fold.js";
import { integrateMoments } from "../../quadrature/integrate.js";
import { stateOf, unitVectors } from "../../numerics/relativistic/gas.js";
import { factorOf, gradientsOf } from "./chapman-enskog.js";
import { type Rank, RANKS } from "./fluid.js";
import { type FlightOptions, isGuarded, SOURCE } from "./options.js";
import { directionsOf } from "./sphere.js";

interface Case extends Pick<Sample, "roughness" | "extent"> {
  readonly density: number;
  readonly pressure: number;
  readonly v: readonly number[];
}

const STATES: readonly Case[] = [
  { density: 1.3, pressure: 2.1, v: [0.2, -0.15, 0.1] },
  { density: 0.4, pressure: 5, v: [-0.7, 0.5, 0.3] },
];

/** Flows with steep slopes of many widths, on which the limiters act, and each bound of the guard. */
const STEEP: readonly Case[] = [0.8, 1.2, 1.6, 2.4].flatMap((to) =>
  [0.99, -0.99, 0.8, -0.8].map((v) => ({
    density: 2,
    pressure: 0.5,
    v: [v],
    roughness: 0.99,
    extent: { from: 0, to },
  })),
);

function sampleOf(options: FlightOptions, state: Case): Sample {
  const { axes, order, interpolation, reach } = options;
  const { density, pressure, extent } = state;
  // Without the guard, a long flight bears only gentle slopes.
  const roughness = state.roughness ?? (order === 1 || isGuarded(options) ? 0.5 : 0.05 / reach ** 2);
  const v = state.v.slice(0, axes);
  const initial = { density, pressure, ...Object.fromEntries(v.map((part, axis) => [`u${"xyz"[axis]}`, part])) };
  const velocity = v.map((part) => new Wide(part));
  return {
    initial,
    parameters: {},
    outputs: {
      ...Object.fromEntries(Object.entries(initial).map(([name, value]) => [name, new Wide(value)])),
      temperature: Wide.div(pressure, density),
    },
    populations: [lorentzFactor(velocity).times(density), ...energyAndMomentum(new Wide(pressure), velocity)],
    roughness,
    extent,
    leaks: order === 2 && interpolation === "printed",
  };
}

function checkRule(auditor: Auditor, points: number): void {
  const moment = (k: number): Pair => [
    total(ordinatesIn(auditor, "legendre").map(({ node, weight }) => weight.times(node.pow(k)))),
    Wide.div(1, k + 1),
  ];
  auditor.equal("legendre.exact", `the rule integrates powers up to ${2 * points - 1} over [0, 1]`, () =>
    range(2 * points).map(moment),
  );
}

/** A rule conserves if it is right to degree 2. Odd powers average to 0, so 1 is added to both sides. */
function checkDirections(auditor: Auditor, options: FlightOptions): void {
  checkCosines(auditor);
  const axis = [2, 3, 6].slice(0, options.axes).map((part) => Wide.div(part, 7));
  const projections = directionsOf(options).map(({ cosines, weight }) => ({
    along: dotLong(
      axis,
      cosines.map(({ value }) => value),
    ),
    weight: weight.value,
  }));
  const mean = (k: number): Pair => [
    total(projections.map(({ along, weight }) => along.pow(k).times(weight))).plus(k % 2),
    k % 2 === 1
      ? 1
      : dotLong(axis, axis)
          .pow(k / 2)
          .div(k + 1),
  ];
  const degree = 2 * options.points - 1;
  auditor.equal(
    "directions.exact",
    `the directions average powers up to ${degree} of a skew cosine as the sphere does`,
    () => range(degree + 1).map(mean),
  );
}

const POINTS = [
  { n: 1.3, p: 2.1, u: 0.7, xi: 0.3 },
  { n: 0.4, p: 5, u: -0.25, xi: -0.8 },
];

/** Eqs. 6.18 and 6.19. Each multiplies the derivative of n, p or u, which are numbered in that order. */
const FACTORS: readonly { id: string; rank: Rank; of: number; form: string }[] = [
  { id: "Q1", rank: 1, of: 0, form: "(xi*G - u)/(n*G)" },
  { id: "Q2", rank: 1, of: 1, form: "3*(4*u*G - 4*u^2*xi - 3*xi)/(4*p*G*(3 + 2*u^2)*(G - xi*u))" },
  {
    id: "Q3",
    rank: 1,
    of: 2,
    form: "3*(xi^2*G*(3 + 2*u^2) + 2*u^2*(G - xi*u) - G*(1 + 2*xi*u*G) - 2*xi*u)/(G*(3 + 2*u^2)*(G - xi*u))",
  },
  { id: "M1", rank: 2, of: 1, form: "(u*(1 - 3*xi^2) + 2*u^2*(2*G*xi - xi^2*u - u))/(p*(3 + 2*u^2)*(G - xi*u))" },
  { id: "M2", rank: 2, of: 2, form: "4*Q3/3" },
];

/** Eq. 6.10, term by term, in the order of the factors that they are integrals of. */
const ANTIDIFFUSION = {
  g1: "ln(u + G)/u^3 - 1/(G*u^2)",
  g2: "-3*n/(4*p*G*(3 + 2*u^2))",
  g3: "9*n*G/(u^3*(3 + 2*u^2)) - 3*n*ln(u + G)/u^4",
  h1: "9*G/(u^3*(3 + 2*u^2)) - 3*ln(u + G)/u^4",
  h2: "-4*p*h1/u",
};

/** ∫ ξ^k φ/(G - ξu) dξ, or the same of ψ, for k up to 4. */
function powersOf(rank: Rank, { n, p, u, G }: Point): Long[] {
  const weight = (xi: Long): Long => (rank === 1 ? n : p.times(3)).div(2).div(G.minus(u.times(xi)).pow(rank + 3));
  return integrateMoments(weight, new Wide(-1), new Wide(1), 5, Working).map((power) => new Wide(power));
}

/** ∫ ξ^k Q φ dξ or ∫ ξ^k M ψ dξ for k up to 2. The factor times G - ξu is a parabola, which three values settle. */
function momentsOf(factorAt: (xi: number) => Long, powers: readonly Long[], { u, G }: Point): Long[] {
  const [low, middle, high] = [-1, 0, 1].map((xi) => factorAt(xi).times(G.minus(u.times(xi))));
  const parabola = [middle, high.minus(low).div(2), high.plus(low).div(2).minus(middle)];
  return range(3).map((k) => dotLong(parabola, powers.slice(k)));
}

function checkCorrections(auditor: Auditor): void {
  const points = POINTS.map((point): Point => ({
    ...Object.fromEntries(Object.entries(point).map(([name, value]) => [name, new Wide(value)])),
    G: Wide.pow(point.u, 2).plus(1).sqrt(),
  }));
  const derived = ({ rank, of }: (typeof FACTORS)[number], at: number, xi: number): Long => {
    const fluid = stateOf([POINTS[at].n, POINTS[at].p, POINTS[at].u].map(exact));
    const unit = unitVectors(3)[of];
    return new Wide(fold(factorOf(fluid, gradientsOf(fluid, unit), rank, Rational.of(xi))).value);
  };
  const gradient = ({ of }: (typeof FACTORS)[number]): string => `the coefficient of d${"npu"[of]}/dx`;
  auditor.formulas(
    "factors.printed",
    "the factors that differentiating the equilibrium gives are the printed ones",
    { points },
    FACTORS.map((factor) => ({
      id: factor.id,
      form: factor.form,
      meaning: `${gradient(factor)} in ${factor.id[0]}; u is the four-velocity, and G = sqrt(1 + u^2)`,
      source: `${SOURCE}, Eq. 6.${17 + factor.rank}`,
      expected: (_, at) => derived(factor, at, POINTS[at].xi),
    })),
  );
  const powers = RANKS.map((rank) => points.map((point) => powersOf(rank, point)));
  const moments = FACTORS.map((factor) =>
    points.map((point, at) => momentsOf((xi) => derived(factor, at, xi), powers[factor.rank - 1][at], point)),
  );
  auditor.equal("factors.conserve", "the derived factors carry no particles, energy or momentum (Eq. 6.20)", () =>
    FACTORS.flatMap(({ rank }, k) =>
      moments[k].flatMap((row) => row.slice(0, rank).map((part): Pair => [part.plus(1), 1])),
    ),
  );
  auditor.formulas(
    "antidiffusion.integrals",
    "g and h are the fluxes of particles and momentum that the derived factors carry",
    { points },
    Object.entries(ANTIDIFFUSION).map(([id, form], k) => ({
      id,
      form,
      meaning: `${gradient(FACTORS[k])} in ${id[0]}`,
      source: `${SOURCE}, Eq. 6.10`,
      expected: (_, at) => moments[k][at][FACTORS[k].rank],
    })),
  );
}

export function evidence(options: FlightOptions, auditor: Auditor): Evidence {
  const { axes, points, correction, interpolation } = options;
  checkEquationOfState(auditor);
  checkRule(auditor, points);
  if (axes > 1) checkDirections(auditor, options);
  if (correction !== "none") checkCorrections(auditor);
  const [{ density, pressure, v }] = STATES;
  const doppler = (xi: number): number => Math.sqrt(1 - v[0] ** 2) / (1 - xi * v[0]);
  return {
    samples: [...STATES, ...(isGuarded(options) ? STEEP : [])].map((state) => sampleOf(options, state)),
    // Eq. 6.30 leans to one side.
    symmetries: interpolation === "printed" ? [] : range(axes).map((axis) => [axis]),
    pictures: [
      axes > 1
        ? velocitySet(
            "The directions in the gas's own frame",
            "x",
            "y",
            directionsOf(options).map(({ cosines }) => cosines.map(({ value }) => value.toNumber())),
          )
        : comparison(
            `The reduced densities at ux = ${v[0]}`,
            "xi",
            "density",
            range(41).map((k) => k / 20 - 1),
            {
              phi: (xi) => (density / 2) * doppler(xi) ** 3,
              psi: (xi) => 1.5 * pressure * doppler(xi) ** 4,
            },
          ),
    ],
  };
}
