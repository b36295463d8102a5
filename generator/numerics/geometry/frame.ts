/**
 * An orthonormal frame on a mapped plane, and how it turns (Busuioc and Ambrus 2019, Sec. II). Gram and Schmidt's
 * procedure starts from the tangent to the lines on which one coordinate is constant, so the frame's vector of that
 * number is normal to them. In a plane the connection has two independent coefficients, and they are the divergences
 * of the two vectors: Γ^b_ab = -Γ^a_bb = div e_a, where b is the other one.
 */
import { range, remember } from "../../algebra/lists.js";
import { div, dot, exact, isZero, neg, sqrt, sum, withPartials, ZERO } from "../../ir/build.js";
import { differentiate } from "../../ir/differentiate.js";
import type { Expr } from "../../ir/expression.js";
import { vanishes } from "../../ir/vanishes.js";
import { childrenOf } from "../../ir/walk.js";
import { Chart, cofactors, determinant, unlessVanishing } from "./chart.js";

export type Vector = readonly Expr[];

export const CARTESIAN: readonly Vector[] = range(2).map((a) => range(2).map((i) => exact(Number(a === i))));

export const quarterTurn = ([x, y]: Vector): Vector => [neg(y), x];

/** Whatever vanishes everywhere is ZERO. */
export interface LocalFrame {
  /** vectors[a][i] is the Cartesian component i of e_a. */
  readonly vectors: readonly Vector[];
  /** √g */
  readonly jacobian: Expr;
  /** faces[k][a] is √g e_a^k: the flux of e_a through a unit step along a line of constant ξ_k. */
  readonly faces: readonly Vector[];
}

export class Frame {
  private readonly chart: Chart;

  /** @param normal The coordinate to whose lines the frame is tied. Without one, it is the Cartesian frame. */
  constructor(
    map: string,
    private readonly normal: number | undefined,
  ) {
    this.chart = new Chart(map, 2);
  }

  /** Coordinates that are not given are 0. */
  at(place: readonly Expr[]): LocalFrame {
    return this.expand(coordinatesAt(place));
  }

  /** div e_a = ∂_k(√g e_a^k)/√g, for each a. */
  divergences(place: readonly Expr[]): Expr[] {
    const coordinates = coordinatesAt(place);
    const { faces, jacobian } = this.expand(coordinates);
    const slopes = faces.map((face, k) => differentiate(face, coordinates[k]));
    return range(2).map((a) => div(unlessVanishing(sum(slopes.map((slope) => slope[a]))), jacobian));
  }

  /** For each a, whether the flux of e_a may differ between the two faces of a cell along an axis. */
  spreads(axis: number): boolean[] {
    const coordinates = coordinatesAt([]);
    const isSteady = (value: Expr): boolean => vanishes(differentiate([value], coordinates[axis])[0]);
    // At a kink of the map it jumps, though its slope may be 0 on both sides.
    return this.expand(coordinates).faces[axis].map((flux) => ![flux, ...comparedIn(flux)].every(isSteady));
  }

  private expand(coordinates: readonly Expr[]): LocalFrame {
    const position = this.chart.position(coordinates);
    const tangents = coordinates.map((coordinate) => differentiate(position, coordinate).map(unlessVanishing));
    const vectors = this.normal === undefined ? CARTESIAN : orthonormal(tangents, this.normal);
    return {
      vectors,
      jacobian: determinant(tangents),
      faces: range(2).map((k) => vectors.map((vector) => unlessVanishing(dot(cofactors(tangents, k), vector)))),
    };
  }
}

/** Nodes of their own, by which a graph can be differentiated any number of times. */
const coordinatesAt = (place: readonly Expr[]): Expr[] => range(2).map((k) => withPartials(place[k] ?? ZERO, []));

function orthonormal(tangents: readonly Vector[], normal: number): Vector[] {
  const along = tangents[1 - normal];
  const unit = along.map((part) => div(part, sqrt(dot(along, along))));
  return normal === 0 ? [quarterTurn(unit).map(neg), unit] : [unit, quarterTurn(unit)];
}

/** The two sides of each condition in a graph, apart from those within smooth functions. */
function comparedIn(root: Expr, known: Map<Expr, Expr[]> = new Map()): Expr[] {
  return remember(known, root, () => {
    const parts = root.kind === "withPartials" ? root.partials.map(({ of }) => of) : childrenOf(root);
    const compares = root.kind === "operation" && root.operator.startsWith("less");
    const inner = parts.flatMap((part) => comparedIn(part, known));
    return [...new Set([...(compares ? parts.filter((part) => !isZero(part)) : []), ...inner])];
  });
}
