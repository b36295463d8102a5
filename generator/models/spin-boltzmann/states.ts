/** W at one velocity, as its four Pauli components. */
import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { Rational } from "../../algebra/rational.js";
import {
  abs,
  add,
  div,
  dot,
  exact,
  isFinite,
  less,
  mul,
  named,
  not,
  or,
  select,
  sqrt,
  square,
  sub,
} from "../../ir/build.js";
import { demand, type IndexLike, load, type Row } from "../../ir/control.js";
import type { Constant, Expr, Statement } from "../../ir/expression.js";
import { circle, sinc } from "../../numerics/circle.js";
import { PI } from "../../ir/constants.js";
import { exp } from "../../ir/elementary.js";
import { COMPONENTS, type SpinOptions } from "./options.js";

/** The grid of velocities. Loops over it are over the numbers of its nodes. */
export class Nodes {
  readonly all: readonly number[];
  /** dv², exactly. */
  readonly area: Rational;
  private readonly speeds: readonly Constant[];

  constructor({ modes, box }: SpinOptions) {
    const step = Rational.of(box).times(2).div(modes);
    [this.all, this.area] = [range(modes ** 2), step.pow(2)];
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

export const cross = (a: readonly Expr[], b: readonly Expr[]): Expr[] =>
  range(3).map((i) => sub(mul(a[(i + 1) % 3], b[(i + 2) % 3]), mul(a[(i + 2) % 3], b[(i + 1) % 3])));

export const lengthOf = (vector: readonly Expr[]): Expr => sqrt(dot(vector, vector));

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
  const energy = mul(0.5, add(...v.map((part, axis) => square(sub(part, velocity[axis])))));
  return potentials.map((mu) => mul(sub(energy, mu), div(1, temperature)));
}

/** Eq. 17. */
export function fermiDirac(state: FermiDirac, v: readonly Expr[]): Expr[] {
  const [up, down] = exponentsOf(state, v).map((exponent) => div(1, add(exp(exponent), 1)));
  return [mul(0.5, add(up, down)), ...state.up.map((part) => mul(0.5, sub(up, down), part))];
}

/** exp(-iX·σ) W exp(iX·σ), which turns the vector part about X by the angle 2|X|. */
function turned([w0, ...w]: readonly Expr[], X: readonly Expr[]): Expr[] {
  const t = div(lengthOf(X), PI);
  const [once, shrink] = [cross(X, w), sinc(t)];
  const twice = cross(X, once);
  return [w0, ...w.map((part, i) => add(part, mul(2, shrink, add(mul(circle(t)[0], once[i]), mul(shrink, twice[i])))))];
}

/** What the user gave for this row's velocity, in a cell or at an offset from it. */
export function givenAt(
  { inputs }: Signature,
  nodes: Nodes,
  row: Row<number>,
  offset: readonly IndexLike[] = [],
): { w: Expr[]; demands: Statement[]; value(name: string): Expr } {
  const value = (name: string): Expr =>
    named(
      name,
      load(
        "nodal",
        nodes.at(
          row,
          inputs.findIndex((input) => input.name === name),
        ),
        offset,
      ),
    );
  const [direction, X] = ["up", "turn"].map((stem) => [..."XYZ"].map((axis) => value(stem + axis)));
  const isThermal = less(0, value("temperature"));
  const isDirected = less(0, lengthOf(direction));
  const isPolarised = less(0, abs(sub(value("muUp"), value("muDown"))));
  const thermal = fermiDirac(
    {
      temperature: value("temperature"),
      potentials: ["muUp", "muDown"].map(value),
      velocity: ["ux", "uy"].map(value),
      up: direction.map((part) => select(isDirected, div(part, lengthOf(direction)), 0)),
    },
    nodes.velocity(row),
  );
  const w = COMPONENTS.map(value).map((part, k) => select(isThermal, thermal[k], select(isFinite(part), part, 0)));
  return {
    w: turned(w, X),
    value,
    demands: [demand(or(not(isThermal), not(isPolarised), isDirected), "upX", "upY and upZ cannot all be 0")],
  };
}
