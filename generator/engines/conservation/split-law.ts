/**
 * A fluid as finite-volume schemes see it. A cell of the field `f` holds the mass, a momentum for each of the first
 * `velocities` Cartesian axes, the energy, anything else that is conserved, and then its closure: scalars such as the
 * temperature, which are costly to find and so are worked out once and handed to the ghost cells with the rest.
 */
import { range } from "../../algebra/lists.js";
import { div, dot, mul, named, ONE, sqrt, ZERO } from "../../ir/build.js";
import { load, type Row } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import type { Mesh, Offset } from "../../numerics/geometry/mesh.js";
import type { Stepping } from "./finite-volume.js";

export type Cell = readonly Expr[];
/** Cartesian. Components that are left out are 0. */
export type Vector = readonly Expr[];
/** What the particles carry that move along a normal, and then what those carry that move against it. */
export type Halves = readonly [forward: readonly Expr[], backward: readonly Expr[]];

/** A gas that is a sum of beams, each with one velocity. */
export interface Beams {
  readonly row: Row<unknown>;
  /** The beam of the present row, with its share of each conserved quantity. */
  of(cell: Cell): { readonly velocity: Vector; readonly carried: readonly Expr[] };
}

export interface ConservationLaw {
  readonly velocities: number;
  readonly conserved: number;
  /** With those of the closure. */
  readonly components: number;
  /** From what is conserved alone. The statements refuse, or count, states that no gas has. */
  close(cell: Cell): { readonly closure: readonly Expr[]; readonly checks: readonly Statement[] };
  /** Whether any fluid has these conserved quantities. Those that one has must form a convex set. */
  isPossible(conserved: readonly Expr[]): Expr;
  /** Through a face with this vector, of any length. */
  flux(cell: Cell, vector: Vector): Expr[];
  /** For unit area. They add up to the flux. */
  halves(cell: Cell, normal: Vector): Halves;
  /** The speed along a normal that the time step must allow for. */
  fastest(cell: Cell, normal: Vector): Expr;
  /** The square of a typical size of each flux, for unit area. */
  sizes(cell: Cell): Expr[];
  readonly beams?: Beams;
}

export interface SplitScheme extends Stepping {
  readonly mesh: Mesh;
  readonly law: ConservationLaw;
}

export const cellOf = ({ components }: ConservationLaw, offset: Offset = []): Cell =>
  range(components).map((q) => load("f", q, offset));

/** A cell's low face, with the area and the direction of `Mesh.face`. */
export function faceOf(mesh: Mesh, axis: number, offset: Offset = []): { area: Expr; normal: Vector } {
  const vector = mesh.face(axis, offset);
  if (!mesh.isMapped) return { area: vector[axis], normal: vector.map((_, i) => (i === axis ? ONE : ZERO)) };
  const area = named("area", sqrt(dot(vector, vector)));
  const inverse = div(1, area);
  return { area, normal: vector.map((part, i) => named(`normal${"XYZ"[i]}`, mul(part, inverse))) };
}
