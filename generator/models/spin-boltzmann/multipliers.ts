/** The functions of a mode into which the weights of Eqs. 46 and 60 separate, for the angle of one share. */
import { memoised, range } from "../../algebra/lists.js";
import { Working } from "../../algebra/long.js";
import { exact, fact, named } from "../../ir/build.js";
import { load, lookup, Row } from "../../ir/control.js";
import type { Constant, Expr, Statement } from "../../ir/expression.js";
import { constantAt, loop, Planes, type Running } from "../../ir/planes.js";
import { gaussRule } from "../../quadrature/gauss.js";
import { namedWeight } from "../../quadrature/weights.js";
import { circle, rootOfUnity, sinc } from "../../numerics/circle.js";
import { equations } from "../../notation/graph.js";
import { SOURCE, type SpinOptions } from "./options.js";
import { modeAt } from "./padded.js";

/** The planes of the table: 1, ψ and ψ' of Eq. 62, φ' of Eq. 54, and Σ_j ω φ_j, which is all that Eq. 55 needs of φ. */
export const MULTIPLIERS = { none: 0, along: 1, across: 2, staggered: 3, principal: 4 } as const;

/** The nodes from 0 up, as shares of R. Each stands for its negative too, so one at 0 has half its weight. */
export const radiiOf: (count: number) => { node: Constant; weight: Constant }[] = memoised((count: number) => {
  const { nodes, weights } = gaussRule(namedWeight("legendre"), count, Working.precision);
  return nodes.slice(count >> 1).map((node, m) => ({
    node: fact(`radius.node[${m}]`, `Gauss-Legendre node ${m}, from the middle`, `${SOURCE}, Eq. 65`, node),
    weight: fact(
      `radius.weight[${m}]`,
      "its weight, halved at 0",
      `${SOURCE}, Eq. 65`,
      weights[(count >> 1) + m].div(node.isZero() ? 2 : 1),
    ),
  }));
});

/** θ_j of Eq. 51 for this share, or with `offset` 1 its θ'_j. */
export function directionOf({ angles }: SpinOptions, offset: number): Expr[] {
  return ["cosine", "sine"].map((name, part) => {
    const entries = range(angles).map((j) => rootOfUnity(2 * j + offset, 4 * angles)[part]);
    return named(name, lookup({ name: `${name}s${offset}`, entries }, load("share", 0)));
  });
}

/** Loops over all the modes of a transform. */
export function eachMode(
  length: number,
  body: (row: Running, column: Running, mode: readonly Expr[]) => readonly Statement[],
): Statement[] {
  const modeOf = (place: Running): Expr =>
    constantAt(`modes${length}`, place, (position) => exact(modeAt(position, length)));
  return loop("my", length, (row) => loop("mx", length, (column) => body(row, column, [modeOf(column), modeOf(row)])));
}

export function multipliers(options: SpinOptions): { table: Planes<readonly [Expr]>; statements: Statement[] } {
  const { modes, angles, box, radius } = options;
  const table = new Planes<readonly [Expr]>("multipliers", 1, Object.keys(MULTIPLIERS).length, 2 * modes, 2 * modes);
  const [theta, thetaPrime] = [0, 1].map((offset) => directionOf(options, offset));
  const scope = { R: radius, L: box, J: angles, theta, thetaPrime, sinc, sine: (t: Expr): Expr => circle(t)[1] };
  const statements = eachMode(2 * modes, (row, column, mode) => {
    const others = new Row("j", range(angles), true);
    const other = [0, 1].map((part) =>
      others.constant(part === 0 ? "cosines0" : "sines0", (j) => rootOfUnity(j, 2 * angles)[part]),
    );
    // ψ and φ are the integrals of exp(iπ s r/L) over r from -R to R, and of its sine from 0 to R.
    // sinc and sine take their angles in units of π.
    const values = equations(scope, { mode, other, others })`
      psi(s)    = 2 R sinc(R / L * s)
      phi(s)    = R sinc(R / (2 L) * s) sine(R / (2 L) * s)
      none      = 1
      along     = psi(dot(mode, theta))                            # Eq. 62
      across    = psi(sum(-mode[0] theta[1], mode[1] theta[0]))
      staggered = phi(dot(mode, thetaPrime))                       # Eq. 54
      principal = -(2 pi / J)^2 others.sum(phi(dot(mode, other)) / dot(other, thetaPrime))`;
    return Object.entries(MULTIPLIERS).flatMap(([name, plane]) => table.set(plane, row, column, [values[name]]));
  });
  return { table, statements };
}
