/** The boundaries of a mesh, as the kernels see them that sweep its outermost cells. */
import { range } from "../../algebra/lists.js";
import { div, dot, less, mul, named, NEVER, sqrt } from "../../ir/build.js";
import { along, load } from "../../ir/control.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import type { Mesh, Offset } from "./mesh.js";

export class Side {
  readonly axis: number;
  /** 1 at the high end of the axis, and -1 at the low end. */
  readonly outward: number;
  /** Of the cell that has the boundary as its low face, and so holds the flux through it. */
  readonly face: Offset;
  /** Divided by dx dy dz, like the faces of the mesh. */
  readonly area: Expr;
  /** The unit vector out of the gas. */
  readonly normal: readonly Expr[];
  /** Whether the face is none of the boundary, but lies between two cells. */
  readonly isSeam: Expr;

  constructor(
    readonly mesh: Mesh,
    side: number,
  ) {
    this.axis = side >> 1;
    this.outward = side % 2 === 1 ? 1 : -1;
    this.face = along(this.axis, side % 2);
    const vector = mesh.face(this.axis, this.face);
    this.area = named("area", mesh.isMapped ? sqrt(dot(vector, vector)) : vector[this.axis]);
    this.normal = vector.map((part, i) =>
      mul(this.outward, mesh.isMapped ? div(part, this.area) : Number(i === this.axis)),
    );
    this.isSeam =
      mesh.isMapped && mesh.axes === 2 && this.axis === 1
        ? named("isSeam", less(0, load("seam", 0, this.ghost(1))))
        : NEVER;
  }

  /** Ghosts are counted from 1. The first holds the values that the user gave for the boundary. */
  ghost(layer: number): Offset {
    return along(this.axis, this.outward * layer);
  }

  /** The outermost cell is 0. */
  inner(layer: number): Offset {
    return along(this.axis, -this.outward * layer);
  }
}

/** A kernel for each side, in the order of a `link` rule. Lanes run along those that lie along x. */
export function forSides(
  mesh: Mesh,
  name: string,
  purpose: string,
  body: (side: Side) => readonly Statement[],
  seldom?: boolean,
): Kernel[] {
  return range(2 * mesh.axes).map((number) => ({
    name: `${name}${"XYZ"[number >> 1]}${number % 2 === 1 ? "High" : "Low"}`,
    purpose,
    singleLane: number < 2,
    seldom,
    body: body(new Side(mesh, number)),
  }));
}
