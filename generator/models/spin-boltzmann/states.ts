/** W at one velocity, as its four Pauli components. */
import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { Rational } from "../../algebra/rational.js";
import { div, dot, exact, named, sqrt } from "../../ir/build.js";
import { demand, type IndexLike, load, type Row } from "../../ir/control.js";
import type { Constant, Expr, Statement } from "../../ir/expression.js";
import { circle, sinc } from "../../numerics/circle.js";
import { PI } from "../../ir/constants.js";
import { equations, formula, vector } from "../../notation/graph.js";
import { COMPONENTS, type SpinOptions } from "./options.js";

/** The grid of velocities. Loops over it are over the numbers of its nodes. */
export class Nodes {
  readonly all: readonly number[];
  /** dv², exactly. */
  readonly area: Rational;
  private readonly speeds: readonly Constant[];

  constructor({ modes, box }: SpinOptions) {
    const step = Rational.of(box).times(2).div(modes);
    this.all = range(modes ** 2);
    this.area = step.pow(2);
    this.speeds = range(modes).map((i) => exact(step.times(i - modes / 2)));
  }

  get modes(): number {
    return this.speeds.length;
  }

  /** A node's position along one axis. */
  placeOf(q: number, axis: number): number {
    return Math.floor(q / this.modes ** axis) % this.modes;
  }

  speedOf(q: number, axis: number): Constant {
    return this.speeds[this.placeOf(q, axis)];
  }

  velocity(row: Row<number>): Expr[] {
    return ["vx", "vy"].map((name, axis) => row.constant(name, (q) => this.speedOf(q, axis)));
  }

  /** The position of this row's node in the grid number `k` of a field. */
  at(row: Row<number>, k: number, image: (q: number) => number = (q) => q): IndexLike {
    return row.index((q) => k * this.all.length + image(q));
  }

  matrix(field: string, row: Row<number>, first: number = 0): Expr[] {
    return range(4).map((k) => named(`w${k}`, load(field, this.at(row, first + k))));
  }
}

export function cross(a: readonly Expr[], b: readonly Expr[]): Expr[] {
  const cyclic = range(3).map((i) => ({ j: (i + 1) % 3, k: (i + 2) % 3 }));
  return cyclic.map((indices) => formula(indices, { a, b })`a[j] b[k] - a[k] b[j]`);
}

export const lengthOf = (v: readonly Expr[]): Expr => sqrt(dot(v, v));

export interface FermiDirac {
  readonly temperature: Expr;
  /** For spin up and down. */
  readonly potentials: readonly Expr[];
  readonly velocity: readonly Expr[];
  /** Of length 1, or 0 where both spins are alike. */
  readonly up: readonly Expr[];
}

/** (E - μ)/T for spin up and down. */
export function exponentsOf({ temperature, potentials, velocity }: FermiDirac, v: readonly Expr[]): Expr[] {
  return vector({ T: temperature, mu: potentials, u: velocity, v })`
    energy = ((v[0] - u[0])^2 + (v[1] - u[1])^2) / 2
    (energy - mu[i]) (1 / T)`;
}

/** Eq. 17. */
export function fermiDirac(state: FermiDirac, v: readonly Expr[]): Expr[] {
  const { w0, vectors } = equations({ exponent: exponentsOf(state, v), up: state.up })`
    occupied[s] = 1 / (exp(exponent[s]) + 1)
    w0          = (occupied[0] + occupied[1]) / 2
    w[i]        = (occupied[0] - occupied[1]) / 2 * up[i]`;
  return [w0, ...vectors.w];
}

/** exp(-iX·σ) W exp(iX·σ), which turns the vector part about X by the angle 2|X|. */
function turned([w0, ...w]: readonly Expr[], X: readonly Expr[]): Expr[] {
  const t = div(lengthOf(X), PI);
  const once = cross(X, w);
  const scope = { w, once, twice: cross(X, once), cosine: circle(t)[0], sinc: sinc(t) };
  return [w0, ...vector(scope)`w[i] + 2 sinc (cosine once[i] + sinc twice[i])`];
}

/** What the user gave for this row's velocity, in a cell or at an offset from it. */
export function givenAt(
  { inputs }: Signature,
  nodes: Nodes,
  row: Row<number>,
  offset: readonly IndexLike[] = [],
): { w: Expr[]; demands: Statement[]; value(name: string): Expr } {
  const gridOf = (name: string): number => inputs.findIndex((input) => input.name === name);
  const value = (name: string): Expr => named(name, load("nodal", nodes.at(row, gridOf(name)), offset));
  const [direction, X] = ["up", "turn"].map((stem) => [..."XYZ"].map((axis) => value(stem + axis)));
  const temperature = value("temperature");
  const potentials = ["muUp", "muDown"].map(value);
  const { isThermal, isSound, vectors } = equations({ T: temperature, mu: potentials, direction, lengthOf })`
    length      = lengthOf(direction)
    up[i]       = length > 0 ? direction[i] / length : 0
    isThermal   = T > 0
    isPolarised = abs(mu[0] - mu[1]) > 0
    isSound     = not isThermal or not isPolarised or length > 0`;
  const state = { temperature, potentials, velocity: ["ux", "uy"].map(value), up: vectors.up };
  const w = vector({ isThermal, thermal: fermiDirac(state, nodes.velocity(row)), given: COMPONENTS.map(value) })`
    isThermal ? thermal[i] : isFinite(given[i]) ? given[i] : 0`;
  return { w: turned(w, X), value, demands: [demand(isSound, "upX", "upY and upZ cannot all be 0")] };
}
