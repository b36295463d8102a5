/**
 * The term -F·∂f/∂p = -∂/∂p·(F f) + f ∂/∂p·F of any force. The first part moves particles along each coordinate by its weak
 * matrix, and so keeps their number. The second is 0 unless the equation itself changes that.
 */
import type { Signature } from "../../../runtime/description.js";
import { combined, derivative, divergenceTerms, MOMENTA, sumOf, variable } from "../../algebra/formula-trees.js";
import type { Formula } from "../../algebra/formula.js";
import { range } from "../../algebra/lists.js";
import type { Long } from "../../algebra/long-float.js";
import { totalOrZero } from "../../algebra/long.js";
import { abs, add, dot, exact, fact, isFinite, mul, named, sum, ZERO } from "../../ir/build.js";
import { demand, index, load, Row, store } from "../../ir/control.js";
import type { Constant, Expr, Kernel, Statement } from "../../ir/expression.js";
import { formula } from "../../notation/graph.js";
import { long } from "../../notation/longs.js";
import { type ExplicitTerm, own, rateOf } from "../../numerics/evolution.js";
import { widthAlong } from "../../numerics/geometry/mesh.js";
import { pace } from "../../numerics/pace.js";
import { clock, type Stage } from "../../plan/stage.js";
import { defaultPoint } from "../probes.js";
import { DERIVED } from "../system.js";
import type { Coordinate } from "./coordinates.js";
import { eachRowOf, ratesIn } from "./forces.js";
import type { Line } from "./lines.js";
import { Nodes } from "./nodes.js";
import { passing } from "./passing.js";
import { PhaseSpace } from "./phase-space.js";

export interface Drift {
  readonly term: ExplicitTerm;
  /** A bound on the size of the term's eigenvalues. */
  readonly rate: Expr;
}

const POWER_ROUNDS = 60;

/** The explicit tableau of third order is stable for eigenvalues up to 1.57 over the step, on the imaginary axis. */
export const STABLE_DRIFT = 1.5;
/** One of lower order amplifies all of those, which collisions and the upwind fluxes can make up for only in short steps. */
export const LOW_ORDER_DRIFT = 0.3;

/** @param isPositive Whether to keep f bounded where it falls off. A truncated series is not, and its moments are exact without that. */
export function driftOf(space: PhaseSpace, isPositive: boolean): Drift | undefined {
  const {
    system,
    symmetry,
    holding: { copies = 1 },
  } = space;
  const nodes = copies > 1 ? new Nodes(system, space.nodes.coordinates, false, copies) : space.nodes;
  const unlessVanishing = (terms: readonly Formula[]): Formula | undefined =>
    symmetry.vanishes(terms) ? undefined : sumOf(terms);
  const divergence = unlessVanishing(divergenceTerms(system.force));
  const active = nodes.coordinates.flatMap((coordinate, n) => {
    const speed = unlessVanishing(
      system.force.map((part, axis) => combined("*", derivative(coordinate.formula, MOMENTA[axis]), part)),
    );
    return speed && coordinate.points.length > 1 ? [{ n, speed, slopes: coordinate.slopes() }] : [];
  });
  if (active.length === 0 && !divergence) return undefined;

  const at = (formula: Formula, row: Row<number>): Expr =>
    space.reader({ f: named("f", load("f", own(row))) }, row, nodes).value(formula);
  const each = (name: string, purpose: string, field: string, factor: Formula): Kernel => {
    const row = nodes.row();
    return {
      name,
      purpose,
      planes: row.counter,
      body: [store(field, own(row), at(combined("*", factor, variable("f")), row))],
    };
  };
  // An expansion only cools, so no tail grows. Its gas may sink below the first node, where only the weak form keeps its energy.
  const cools = (speed: Formula): boolean =>
    Boolean(divergence) && nodes.valuesOf(speed, defaultPoint(system)).every((value) => value.lte(0));
  const isLimited = ({ kind, isClosed }: Coordinate, speed: Formula): boolean =>
    isPositive && !isClosed && (kind === "component" || (kind === "size" && !cools(speed)));
  const stages: Stage[] = divergence
    ? [each("spread", "What the divergence of the force adds to each population.", "pushed", divergence)]
    : [];
  const terms: ExplicitTerm[] = [];
  let hasRates = divergence !== undefined;
  for (const { n, speed, slopes } of active) {
    const { option, kind, isClosed, isCutOff } = nodes.coordinates[n];
    if (isCutOff && !isClosed)
      system.refuse(
        ["force"],
        `the weight ends abruptly, so a force would push particles off the nodes; that needs ${kind === "size" ? "a weight that falls off" : "an energy that is periodic between its ends"}`,
      );
    const name = option[0].toUpperCase() + option.slice(1);
    stages.push(
      each(`drift${name}`, `The flux of each population along the nodes of options.${option}.`, "drift", speed),
    );
    if (isLimited(nodes.coordinates[n], speed)) {
      const term = passing(nodes, n, slopes, name);
      stages.push(...term.stages);
      terms.push({ ...term, stages: [] });
    } else {
      stages.push(push(nodes, n, slopes, `push${name}`, hasRates));
      hasRates = true;
    }
  }
  if (hasRates) terms.push(ratesIn("pushed", []));

  const row = nodes.row();
  const bounds = active.map(({ n, speed, slopes }) => {
    const norms = normsOf(nodes, n, slopes);
    return mul(
      row.constant("drift.norm", (q) => norms[nodes.placeOf(q, n)]),
      abs(at(speed, row)),
    );
  });
  const rate = row.largest(sum([...bounds, divergence ? abs(at(divergence, row)) : ZERO]));
  return { term: { stages, rate: (of) => rateOf(terms, of) }, rate };
}

export const forceIsFinite = (rate: Expr): Statement =>
  demand(isFinite(rate), "force", "is not finite; if it is singular at t = 0, set time.start");

/** What a step opens with, under a rule that was a Courant number's until it got a force. */
export function paceUnder(drift: Drift | undefined, signature: Signature, stable: number): Stage[] {
  const [{ timeStep, axes }, pushing] = [signature, drift?.rate ?? ZERO];
  if (timeStep.kind !== "paced") return [];
  const fastest = ("rate" in timeStep && timeStep.rate) || 0;
  const rate = formula({
    fastest,
    dx: range(axes).map(widthAlong),
    pushing,
    stable,
  })`sum(fastest / dx[a]) + pushing / stable`;
  return [clock(0), pace(signature, rate, [forceIsFinite(pushing)])];
}

/**
 * The part of f that changes its sign across a ring of azimuths is the sine of the polar angle times a polynomial in the cosine.
 * So a meridian is one line with that across the poles, and these are the matrices from its own half and from the other.
 */
function meridian({ points }: Line, even: readonly (readonly Long[])[]): Long[][][] {
  const sines = points.map((xi) => long({ xi })`sqrt(1 - xi^2)`);
  const odd = (i: number, k: number): Long =>
    even[i][k]
      .times(sines[k])
      .div(sines[i])
      .minus(i === k ? points[i].div(sines[i].pow(2)) : 0);
  return [1, -1].map((sign) =>
    even.map((row, i) => row.map((entry, k) => totalOrZero([entry, odd(i, k).times(sign)]).div(2))),
  );
}

function push(nodes: Nodes, n: number, slopes: readonly (readonly Long[])[], name: string, isFilled: boolean): Kernel {
  const coordinate = nodes.coordinates[n];
  const [{ option, kind }, weights] = [coordinate, nodes.countsOf(n)];
  const ring = nodes.coordinates[n + 1];
  const halves = kind === "cosine" && ring.points.length > 1 ? meridian(coordinate, slopes) : [slopes];
  const opposite = (q: number): number =>
    nodes.mapped(q, n + 1, (k) => (k + ring.places.length / 2) % ring.places.length);
  const matrix = weights.map((weight, i) =>
    halves.flatMap((half, across) =>
      half[i].map((slope, k) => {
        const meaning = `what f at node ${i} gains from unit flux at node ${k}${across ? " across the pole" : ""}`;
        return fact(
          `${option}.${across ? "across" : "drift"}[${i}][${k}]`,
          meaning,
          DERIVED,
          slope.times(weights[k]).div(weight),
        );
      }),
    ),
  );
  const line = nodes.linesAlong(n);
  const starts = [own(line), ...(halves.length > 1 ? [line.index(opposite)] : [])];
  const fluxes = starts.flatMap((start) => weights.map((_, k) => load("drift", index(start, k * nodes.strideOf(n)))));
  const body = eachRowOf(`${option}.drift`, matrix, (row, entries) => {
    const q = index(
      starts[0],
      row.index((i) => i * nodes.strideOf(n)),
    );
    return [store("pushed", q, add(isFilled ? load("pushed", q) : ZERO, dot(entries, fluxes)))];
  });
  return {
    name,
    purpose: `What the force moves along the nodes of options.${option}.`,
    planes: line.counter,
    body: [body],
  };
}

/**
 * Numbers c_k such that no eigenvalue of a drift exceeds the largest |ċ_k| c_k. They are the lengths of the matrix's columns, in the
 * norm of the weight, times the norm of the matrix whose columns have been divided by them. They only set the step, so doubles will do.
 */
function normsOf(nodes: Nodes, n: number, slopes: readonly (readonly Long[])[]): Constant[] {
  const [{ points }, weights] = [nodes.coordinates[n], nodes.countsOf(n)];
  const roots = nodes.densitiesOf(n).map((density, k) => weights[k].times(density).sqrt());
  const matrix = slopes.map((row, i) => row.map((slope, k) => slope.times(roots[k]).div(roots[i]).toNumber()));
  const lengths = points.map((_, k) => Math.hypot(...matrix.map((row) => row[k])) || 1);
  let guess = points.map((_, k) => Math.cos(k * k));
  for (let round = 0; round < POWER_ROUNDS; round++) {
    const [start, size] = [guess, Math.hypot(...guess) || 1];
    const image = matrix.map((row) => row.reduce((all, entry, k) => all + (entry * start[k]) / lengths[k], 0) / size);
    guess = lengths.map((length, k) => matrix.reduce((all, row, i) => all + row[k] * image[i], 0) / length);
  }
  return lengths.map((length) => exact(Number((length * Math.sqrt(Math.hypot(...guess))).toPrecision(3))));
}
