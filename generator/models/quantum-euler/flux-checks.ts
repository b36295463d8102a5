/** The split fluxes against the definitions: as exact identities, in long floats, and as generated code. */
import { range } from "../../algebra/lists.js";
import { exp, type Long, pi } from "../../algebra/long.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { checkApproximation, exactly } from "../../audit/approximations.js";
import { type Auditor, type Point, Wide } from "../../audit/auditor.js";
import { checkIncompletePolylogs } from "../../audit/incomplete-polylog.js";
import { betweenPlanes, type Equilibrium, EVERYWHERE } from "../../audit/slab-integrals.js";
import { SIGNS } from "../../exact/ideal-gas.js";
import { exact } from "../../ir/build.js";
import type { Expr } from "../../ir/expression.js";
import { inLongs } from "../../notation/longs.js";
import { integrateMoments } from "../../quadrature/integrate.js";
import { splittingOf } from "./derive.js";
import { Gas } from "./gas.js";
import { halfRangeTransfer } from "./half-range.js";
import { type EulerOptions, KFVS_SOURCE } from "./options.js";

const DIRECTIONS = { forward: 1, backward: -1 };
const PARTS = ["mass", "push", "heat"] as const;
const FUGACITIES = { boltzmann: [0.8], fermi: [0.3, 4000], bose: [0.3, 0.995] };
const TEMPERATURE = 1.44;
/** Each is cut to the axes that a solver has. */
const VELOCITIES = [
  [0.3, -0.7, 0.2],
  [-2.6, -1.5, 0.9],
];
const SLANT = [0.8, 0.5, -0.3];

const leftOver = (differences: readonly Polynomial[]): number => differences.flatMap(({ terms }) => terms).length;
const dotOf = (a: readonly number[], b: readonly number[]): number => a.reduce((sum, x, i) => sum + x * (b[i] ?? 0), 0);

export async function checkFluxes(auditor: Auditor, options: EulerOptions): Promise<void> {
  if (options.flux === "beam") checkBeamSums(auditor, options);
  else {
    checkHalfRangeSums(auditor, options);
    checkHalfGaussians(auditor, options);
    await checkIncompletePolylogs(auditor, options.statistics, options.dimensions / 2);
  }
  await checkGeneratedHalves(auditor, options);
}

function checkHalfRangeSums(auditor: Auditor, { dimensions }: EulerOptions): void {
  const [u, n, P] = ["u", "whole0", "whole1"].map((name) => Polynomial.symbol(name));
  // With the mass's own momentum and energy put back, these are nu, nu² + P and u (E + P).
  const euler = { mass: n.times(u), push: P, heat: P.times(u).times(dimensions).div(2) };
  const [forward, backward] = [1, -1].map((direction) => halfRangeTransfer(dimensions, direction));
  auditor.check("halves.sum", "as polynomials, the two halves less Euler's flux leave no term", 0, () =>
    leftOver(PARTS.map((part) => forward[part].plus(backward[part]).minus(euler[part]))),
  );
}

/** One Gaussian stands for any term of the series. */
function checkHalfGaussians(auditor: Auditor, { dimensions }: EulerOptions): void {
  const { formula, equations } = inLongs(Wide);
  const u = new Wide(0.4);
  const t = new Wide(0.7);
  const gaussian = (c: Long): Long => exp(c.pow(2).div(t).div(-2)).div(pi(Wide).times(2).times(t).sqrt());
  const kinds = { whole: new Wide(1), erf: formula({ u, t })`erf(u / sqrt(2 t))`, peak: gaussian(u).times(t) };
  const point: Point = Object.fromEntries([
    ["u", u],
    ...Object.entries(kinds).flatMap(([kind, value]) =>
      [0, 1].map((k) => [`${kind}${kind === "peak" ? k + 1 : k}`, value.times(t.pow(k))]),
    ),
  ]);
  const meanings = {
    mass: "the flux of mass",
    push: "the flux of the peculiar momentum along the normal",
    heat: "the flux of the peculiar energy",
  };
  const formulas = Object.entries(DIRECTIONS).flatMap(([half, direction]) => {
    const density = (speed: Long): Long => gaussian(speed.times(direction).minus(u));
    const v = integrateMoments(density, new Wide(0), new Wide(Infinity), 4, Wide).map((moment, k) =>
      moment.times(direction ** k),
    );
    const integrals = equations({ v, u, t, d: dimensions })`
      mass = v[1]
      push = v[2] - u v[1]
      heat = (v[3] - 2 u v[2] + (u^2 + (d - 1) t) v[1]) / 2`;
    return PARTS.map((part) => ({
      id: `${half}.${part}`,
      form: halfRangeTransfer(dimensions, direction)[part].toString(),
      meaning: `${meanings[part]} in the ${half} half; whole0 is n, whole1 is P, erf_k has Qerf for their Q, and peak_k is T^(d/2+k) Qexp_(d/2+k-1/2)/sqrt(2 pi T)`,
      source: `${KFVS_SOURCE}, Eqs. 20 to 24`,
      expected: () => integrals[part],
    }));
  });
  auditor.formulas("halves.integrals", "each equals its integral over half a Gaussian", { points: [point] }, formulas);
}

function checkBeamSums(auditor: Auditor, { dimensions }: EulerOptions): void {
  const [n, du, side] = ["n", "du", "side"].map((name) => Polynomial.symbol(name));
  const u = range(dimensions).map((i) => Polynomial.symbol(`u${i}`));
  const beams = [
    { mass: n.minus(side.times(2 * dimensions)), v: u },
    ...u.flatMap((part, i) => [1, -1].map((sign) => ({ mass: side, v: u.with(i, part.plus(du.times(sign))) }))),
  ];
  const invariants = (v: readonly Polynomial[]): Polynomial[] => [
    ...[Polynomial.one, ...v],
    Polynomial.sum(v.map((part) => part.pow(2))).div(2),
  ];
  auditor.check("beams.sum", "as polynomials, the beams less Euler's state and fluxes leave no term", 0, () => {
    const P = side.times(du.pow(2)).div(auditor.value("beam.side").toNumber());
    const state = invariants(u).map((part, q) => part.times(n).plus(q > dimensions ? P.times(dimensions / 2) : 0));
    const pushOn = (axis: number, q: number): Polynomial => P.times(q > dimensions ? u[axis] : Number(q === axis + 1));
    const summed = (q: number, factor: (v: readonly Polynomial[]) => Polynomial): Polynomial =>
      Polynomial.sum(beams.map(({ mass, v }) => mass.times(invariants(v)[q]).times(factor(v))));
    return leftOver(
      state.flatMap((density, q) => [
        summed(q, () => Polynomial.one).minus(density),
        ...u.map((speed, axis) => summed(q, (v) => v[axis]).minus(density.times(speed).plus(pushOn(axis, q)))),
      ]),
    );
  });
}

/** The half of the flux that goes in a direction along the normal, for a gas at T = 1. */
type Half = (gas: Equilibrium, velocity: readonly number[], normal: readonly number[], direction: number) => number[];

const integratedHalf: Half = (gas, velocity, normal, direction) => {
  const speed = dotOf(velocity, normal);
  const flux = (of: (cn: number, squared: number) => number): number =>
    betweenPlanes(gas, direction > 0 ? [-speed, Infinity] : [-Infinity, -speed], (cn, c2) => (speed + cn) * of(cn, c2));
  // The part of c along the face averages to 0.
  const momentum = velocity.map((part, i) => flux((cn) => part + cn * (normal[i] ?? 0)));
  return [flux(() => 1), ...momentum, flux((cn, c2) => (dotOf(velocity, velocity) + 2 * speed * cn + c2) / 2)];
};

/** @param share Of the gas's fourth moment along an axis, which the beams have. */
const beamsHalf =
  (share: number): Half =>
  (gas, velocity, normal, direction) => {
    const [n, second, fourth] = [0, 2, 4].map((k) => betweenPlanes(gas, EVERYWHERE, (cn) => cn ** k));
    const du = Math.sqrt((share * fourth) / second);
    const u = range(gas.dimensions).map((i) => velocity[i] ?? 0);
    const side = second / (2 * du * du);
    const beams = [
      { mass: n - 2 * gas.dimensions * side, v: u },
      ...u.flatMap((part, i) => [du, -du].map((offset) => ({ mass: side, v: u.with(i, part + offset) }))),
    ].filter(({ v }) => direction * dotOf(v, normal) > 0);
    return range(velocity.length + 2).map((q) =>
      dotOf(
        beams.map(({ mass, v }) => mass * dotOf(v, normal)),
        beams.map(({ v }) => [1, ...v.slice(0, velocity.length), dotOf(v, v) / 2][q]),
      ),
    );
  };

/** From the conserved quantities on, as in a step. */
async function checkGeneratedHalves(auditor: Auditor, options: EulerOptions): Promise<void> {
  const { flux, beams, dimensions, statistics, axes, velocities } = options;
  const gas = new Gas(options);
  const law = gas.lawOf(splittingOf(gas));
  const normal = SLANT.slice(0, axes).map((part, _, all) => part / Math.hypot(...all));
  const halfOf = flux === "kfvs" ? integratedHalf : beamsHalf(beams === "printed" ? 0.5 : 1);
  const speed = Math.sqrt(TEMPERATURE);
  const cases = FUGACITIES[statistics].flatMap((z) =>
    VELOCITIES.map((velocity) => {
      const equilibrium = { dimensions, sign: SIGNS[statistics], alpha: Math.log(z) };
      const u = velocity.slice(0, velocities);
      const scale = speed ** dimensions;
      /** Mass, momenta and energy hold 0, 1 and 2 more speeds. */
      const heated = (values: readonly number[], speeds: number): number[] =>
        values.map((value, q) => value * scale * speed ** (speeds + (q > velocities ? 2 : Math.min(q, 1))));
      const [n, twice] = [0, 1].map((k) => betweenPlanes(equilibrium, EVERYWHERE, (_, c2) => c2 ** k));
      return {
        cell: heated([n, ...u.map((part) => n * part), (twice + n * dotOf(u, u)) / 2], 0),
        halves: [1, -1].flatMap((direction) => heated(halfOf(equilibrium, u, normal, direction), 1)),
      };
    }),
  );
  await checkApproximation(auditor, {
    id: "bound.halves",
    what: `the split fluxes, against ${flux === "kfvs" ? "integrals over half of velocity space" : "beams fitted to the integrated moments"} and beside the largest,`,
    bound: 1e-11,
    points: cases.map(({ cell }) => cell),
    graph: (cell): Expr[] => law.halves([...cell, ...law.close(cell).closure], normal.map(exact)).flat(),
    exact: (point) => cases.filter(({ cell }) => cell === point).flatMap(({ halves }) => halves.map(exactly)),
    scale: (values) => Wide.max(...values.map((value) => value.abs())),
  });
}
