/** The moments of Eqs. 12 to 15, the fit of Eq. 18, and the relative entropies of Eqs. 71 to 73. */
import type { Signature } from "../../../runtime/description.js";
import {
  abs,
  add,
  and,
  div,
  dot,
  exact,
  isFinite,
  less,
  lessEqual,
  max,
  min,
  mul,
  named,
  neg,
  not,
  or,
  parameter,
  select,
  sub,
  sum,
} from "../../ir/build.js";
import { demand, iterate, Row } from "../../ir/control.js";
import { linearise } from "../../ir/differentiate.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { PI } from "../../ir/constants.js";
import { exp, expm1, log } from "../../ir/elementary.js";
import { polylogs } from "../../numerics/polylog.js";
import { byAxis, gauge, report } from "../state.js";
import { RIM } from "./options.js";
import { exponentsOf, type FermiDirac, fermiDirac, lengthOf, type Nodes } from "./states.js";

/** What collisions conserve, for unit length. */
interface Moments {
  readonly mass: Expr;
  readonly spin: readonly Expr[];
  readonly momentum: readonly Expr[];
  readonly energy: Expr;
}

const pressureOf = ({ mass, momentum, energy }: Moments): Expr =>
  sub(energy, div(dot(momentum, momentum), mul(2, mass)));

/** The state with these moments. There is none if a spin has no particles, or less energy than at T = 0. */
function fit(moments: Moments): FermiDirac & { exists: Expr } {
  const { mass, spin, momentum } = moments;
  const size = lengthOf(spin);
  const levels = [size, neg(size)].map((part) => div(add(mul(0.5, mass), part), mul(2, PI)));
  const energy = div(pressureOf(moments), mul(2, PI));
  const possible = and(less(0, levels[1]), less(mul(0.5, dot(levels, levels)), energy));
  const alphasAt = (T: Expr): Expr[] => levels.map((level) => add(div(level, T), log(neg(expm1(neg(div(level, T)))))));
  // The energy is convex in T, and the classical temperature lies above the root, so Newton's method descends on it.
  const {
    values: [temperature],
    converged,
  } = iterate("fit", 100, { temperature: div(energy, add(...levels)) }, ([T]) => {
    const {
      values: [excess],
      jacobian: [[slope]],
    } = linearise(
      ([at]) => [sub(mul(at, at, add(...alphasAt(at).map((alpha) => polylogs("fermi", alpha, 2)[2]))), energy)],
      [T],
    );
    return {
      next: [sub(T, div(excess, slope))],
      done: or(not(possible), lessEqual(abs(div(excess, slope)), mul(1e-8, T))),
    };
  });
  return {
    exists: and(possible, converged),
    temperature,
    potentials: alphasAt(temperature).map((alpha) => mul(alpha, temperature)),
    velocity: momentum.map((part) => div(part, mass)),
    up: spin.map((part) => select(less(0, size), div(part, size), 0)),
  };
}

/** -tr[W ln W + (1 - W) ln(1 - W)], with x ln|x| for a negative x. */
function entropyOf(eigenvalues: readonly Expr[]): Expr {
  const timesLog = (x: Expr): Expr => select(less(1e-300, abs(x)), mul(x, log(abs(x))), 0);
  return neg(sum(eigenvalues.flatMap((value) => [timesLog(value), timesLog(sub(1, value))])));
}

/** -tr[W ln F + (1 - W) ln(1 - F)] for a Fermi-Dirac state F. Less the entropy of W, it is Eq. 71. */
function crossEntropy([w0, ...w]: readonly Expr[], state: FermiDirac, v: readonly Expr[]): Expr {
  const occupations = [add(w0, dot(w, state.up)), sub(w0, dot(w, state.up))];
  return sum(
    exponentsOf(state, v).map((x, s) => add(mul(occupations[s], x), max(neg(x), 0), log(add(1, exp(neg(abs(x))))))),
  );
}

export const eigenvaluesOf = ([w0, ...w]: readonly Expr[]): Expr[] => [sub(w0, lengthOf(w)), add(w0, lengthOf(w))];

/** The highest Fourier mode of the density along vx or vy, and the particles that lie near the faces of the box. */
function resolution(nodes: Nodes, mass: Expr): Statement[] {
  const row = new Row("node", nodes.all, true);
  const [w0] = nodes.matrix("f", row);
  const amount = (name: string, weight: (q: number) => number): Expr =>
    abs(
      mul(
        2,
        nodes.area,
        row.sum(
          mul(
            row.constant(name, (q) => exact(weight(q))),
            w0,
          ),
        ),
      ),
    );
  const finest = [0, 1].map((axis) => amount(`sign${"XY"[axis]}`, (q) => (-1) ** nodes.placeOf(q, axis)));
  const isOuter = (q: number, axis: number): boolean =>
    Math.abs((2 * nodes.placeOf(q, axis)) / nodes.modes - 1) >= 1 - RIM;
  const outer = amount("rim", (q) => Number(isOuter(q, 0) || isOuter(q, 1)));
  return [...gauge("fineDetail", max(...finest), mass), ...gauge("rim", outer, mass)];
}

export function observe(signature: Signature, nodes: Nodes): Kernel {
  const integrals = (of: (w: Expr[], v: Expr[]) => Expr[]): Expr[] => {
    const row = new Row("node", nodes.all, true);
    return of(nodes.matrix("f", row), nodes.velocity(row)).map((value) => mul(nodes.area, row.sum(value)));
  };
  // The tails ripple about 0. Clipped, they would add more to a relative entropy than a gas near equilibrium has.
  const [mass, energy, entropy, unclipped, ...vectors] = integrals((w, v) => [
    ...[mul(2, w[0]), mul(dot(v, v), w[0])],
    ...[eigenvaluesOf(w).map((value) => min(1, max(0, value))), eigenvaluesOf(w)].map(entropyOf),
    ...[...v.map((part) => mul(2, part, w[0])), ...w.slice(1)],
  ]);
  const moments = { mass, energy, momentum: vectors.slice(0, 2), spin: vectors.slice(2) };
  const mean = (name: string): Expr => parameter(`mean.${name}`);
  const means = {
    mass: mean("mass"),
    energy: mean("energy"),
    momentum: ["momentumX", "momentumY"].map(mean),
    spin: [..."XYZ"].map((axis) => mean(`totalSpin${axis}`)),
  };
  const [local, global] = [fit(moments), fit(means)];
  const [localCross, globalCross, distance] = integrals((w, v) => [
    crossEntropy(w, local, v),
    crossEntropy(w, global, v),
    sum(fermiDirac(local, v).map((part, k) => abs(sub(w[k], part)))),
  ]);
  const row = new Row("node", nodes.all, true);
  const [lowest, highest] = eigenvaluesOf(nodes.matrix("f", row));
  const ifFitted = (value: Expr): Expr => select(local.exists, value, 0);
  const relativeEntropy = named("relativeEntropy", ifFitted(sub(localCross, unclipped)));
  const values = {
    ...{
      density: mass,
      mass,
      energy,
      entropy,
      totalEntropy: entropy,
      pressure: pressureOf(moments),
      distance: ifFitted(distance),
    },
    ...{
      temperature: ifFitted(local.temperature),
      muUp: ifFitted(local.potentials[0]),
      muDown: ifFitted(local.potentials[1]),
    },
    ...{
      relativeEntropy,
      localRelativeEntropy: relativeEntropy,
      globalRelativeEntropy: select(global.exists, sub(globalCross, unclipped), 0),
    },
    ...{ lowestEigenvalue: neg(row.largest(neg(lowest))), highestEigenvalue: row.largest(highest) },
    ...{
      ...byAxis("spin", moments.spin),
      ...byAxis("totalSpin", moments.spin),
      ...byAxis(
        "bloch",
        moments.spin.map((part) => div(mul(2, part), mass)),
      ),
    },
    ...{ ...byAxis("u", local.velocity), ...byAxis("momentum", moments.momentum) },
  };
  return {
    name: "observe",
    purpose: "Moments, entropies, and the Fermi-Dirac state that has those moments.",
    seldom: true,
    body: [
      demand(isFinite(add(mass, ...moments.spin)), "w", "is not finite; shorten time.dt"),
      demand(less(0, mass), "density", "is not positive"),
      ...report(signature, values),
      ...resolution(nodes, mass),
    ],
  };
}
