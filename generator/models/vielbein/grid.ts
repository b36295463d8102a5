/**
 * What the scheme needs of the grid, in the frame of its momenta and in either form of the equation.
 *
 * In the χ form, a frame's divergences are the sums over a cell's faces of the very numbers that the fluxes use, as
 * in Eq. 6.22. The inertial force then cancels the fluxes of a gas at rest on any map. In the f√g form all terms are
 * values at points, as in Eqs. 5.11 and 5.22.
 */
import { range } from "../../algebra/lists.js";
import { CARTESIAN, Frame, type Vector } from "../../numerics/geometry/frame.js";
import { Mesh, type Offset, type Term, widthAlong } from "../../numerics/geometry/mesh.js";
import { div, dot, isZero, mul, named, ONE, sub, sum, ZERO } from "../../ir/build.js";
import { along } from "../../ir/control.js";
import type { Expr } from "../../ir/expression.js";
import { formula } from "../../notation/graph.js";
import { normalAxisOf, type VielbeinOptions } from "./options.js";

export class Grid {
  readonly mesh: Mesh;
  /** What the stored populations are multiplied by: √g, or 1. */
  readonly weight: Term = () => ONE;
  /** What the differences of fluxes are multiplied by. */
  readonly inverseVolume: Expr;
  /** That of a cell, in the sum that the scheme conserves. */
  readonly volume: Expr;
  /** div e_a, for each vector of the frame. */
  readonly divergences: Vector = [ZERO, ZERO];
  private readonly isCartesian: boolean;
  private readonly basis: readonly Vector[];
  private readonly faces: readonly (readonly Term[])[];

  constructor(options: VielbeinOptions) {
    const mesh = (this.mesh = new Mesh(options.map, options.axes));
    const normal = normalAxisOf(options);
    const frame = new Frame(options.map, normal);
    const { centre } = mesh.bounds;
    const keep = (name: string, vector: Vector): Term[] => vector.map((part, n) => mesh.term(`${name}${n + 1}`, part));
    this.isCartesian = normal === undefined;
    this.inverseVolume = mesh.inverseVolume();
    this.volume = mesh.volume();
    this.basis = this.isCartesian
      ? CARTESIAN
      : frame.at(centre).vectors.map((vector, a) => keep(`frame${"XY"[a]}`, vector).map((term) => term()));

    const axes = range(mesh.axes);
    if (mesh.isMapped && options.form === "weighted") {
      this.weight = mesh.term("jacobian", frame.at(centre).jacobian);
      this.inverseVolume = ONE;
      this.volume = this.weight();
      this.faces = axes.map((axis) => keep(`speed${"XY"[axis]}`, pointSpeeds(frame, mesh, axis)));
      if (!this.isCartesian) this.divergences = keep("divergence", frame.divergences(centre)).map((term) => term());
    } else if (this.isCartesian) {
      this.faces = axes.map((axis) => range(2).map((i) => (offset) => mesh.face(axis, offset)[i] ?? ZERO));
    } else {
      this.faces = axes.map((axis) => keep(`flux${"XY"[axis]}`, faceIntegrals(frame, mesh, axis)));
      const outflows = axes.map((axis) =>
        frame
          .spreads(axis)
          .map((spreads, a) => (spreads ? sub(this.face(axis, along(axis, 1))[a], this.face(axis)[a]) : ZERO)),
      );
      this.divergences = range(2).map((a) =>
        named(`divergence${a + 1}`, mul(this.inverseVolume, sum(outflows.map((outflow) => outflow[a])))),
      );
    }
  }

  /** The vector whose product with a momentum is its speed through a cell's low face. */
  face(axis: number, offset: Offset = []): Vector {
    return this.faces[axis].map((part) => part(offset));
  }

  /** Whether the sign of that speed is everywhere the sign of the momentum of the same number. */
  isAligned(axis: number): boolean {
    return isZero(this.face(axis)[1 - axis]) && !(this.isCartesian && this.mesh.isMapped);
  }

  toFrame(cartesian: Vector): Vector {
    return this.basis.map((vector) => dot(vector, cartesian));
  }

  toCartesian(components: Vector): Vector {
    const columns = range(2).map((i) => this.basis.map((unit) => unit[i]));
    return columns.map((column) => dot(column, components));
  }
}

/** e_a^k at the middle of the low face. */
function pointSpeeds(frame: Frame, { bounds }: Mesh, axis: number): Vector {
  const { faces, jacobian } = frame.at(bounds.centre.with(axis, bounds.low[axis]));
  return faces[axis].map((flux) => div(flux, mul(jacobian, widthAlong(axis))));
}

/** The mean of √g e_a^k over the low face, by the Gauss rule of two points. */
function faceIntegrals(frame: Frame, { bounds: { low, high, centre }, axes }: Mesh, axis: number): Vector {
  const middle = centre.with(axis, low[axis]);
  const k = 1 - axis;
  const beside = (sign: number): Expr[] =>
    middle.with(k, formula({ low, high, centre, k, sign })`centre[k] + sign / sqrt(12) * (high[k] - low[k])`);
  const fluxes = (axes === 1 ? [middle] : [-1, 1].map(beside)).map((place) => frame.at(place).faces[axis]);
  return range(2).map((a) => div(sum(fluxes.map((flux) => flux[a])), mul(fluxes.length, widthAlong(axis))));
}
