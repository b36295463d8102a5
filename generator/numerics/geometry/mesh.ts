/**
 * The cells of a grid as finite volumes. Faces are spanned by the mapped corners, so those of a cell close exactly and a
 * uniform stream stays uniform. Along an axis that the map has and the grid lacks, the map's tangent stands in for the edge.
 *
 * Volumes and faces are divided by dx dy dz. Without a map, the volume is then 1 and the faces are 1/dx, 1/dy and 1/dz.
 */
import { range } from "../../algebra/lists.js";
import { and, div, isFinite, isZero, named, ONE, parameter, sub, sum, ZERO } from "../../ir/build.js";
import { along, demand, type IndexLike, load, store } from "../../ir/control.js";
import type { Expr, Kernel } from "../../ir/expression.js";
import { formula, vector } from "../../notation/graph.js";
import { Chart, cofactors, determinant } from "./chart.js";
import { NO_MAP } from "./map.js";

export type Offset = readonly IndexLike[];
/** A quantity of the grid, in the cell or at an offset from it. */
export type Term = (offset?: Offset) => Expr;

/** A cell's own coordinates, for working out terms. A ghost behind a boundary has no thickness. */
export interface Bounds {
  readonly low: readonly Expr[];
  readonly high: readonly Expr[];
  readonly centre: readonly Expr[];
}

export const widthAlong = (axis: number): Expr => parameter(`d${"xyz"[axis]}`);
const mean = (values: readonly Expr[]): Expr => div(sum(values), values.length);

export class Mesh {
  readonly isMapped: boolean;
  readonly chart: Chart;
  readonly bounds: Bounds;
  /** 0 in a ghost that has no thickness. */
  readonly inverseVolume: Term;
  readonly volume: Term;
  private readonly faces: readonly (readonly Term[])[];
  private readonly stored: Expr[] = [];
  /** By the bits that say along which axes they are high. */
  private readonly corners: readonly (readonly Expr[])[];

  constructor(
    map: string,
    readonly axes: number,
  ) {
    this.isMapped = map !== NO_MAP;
    this.chart = new Chart(map, axes);
    const [low, high] = [0, 1].map((end) => range(axes).map((axis) => load("place", 2 * axis + end)));
    this.bounds = { low, high, centre: low.map((part, axis) => mean([part, high[axis]])) };
    this.corners = range(2 ** axes).map((corner) => this.chart.position(this.placeOf(corner)));
    if (!this.isMapped) {
      this.inverseVolume = this.volume = () => ONE;
      this.faces = range(axes).map((axis) =>
        range(axes).map((i) => () => (i === axis ? div(1, widthAlong(axis)) : ZERO)),
      );
      return;
    }
    const volume = determinant(this.edges(() => true));
    this.inverseVolume = this.term("inverseVolume", formula({ volume })`volume > 0 ? 1 / volume : 0`);
    this.volume = this.term("volume", volume);
    this.faces = range(axes).map((axis) =>
      cofactors(
        this.edges((corner) => ((corner >> axis) & 1) === 0),
        axis,
      ).map((part, i) => this.term(`face${"XYZ"[axis]}${"xyz"[i]}`, div(part, widthAlong(axis)))),
    );
  }

  /** The Cartesian vector of a cell's low face, pointing into the cell. Components that vanish everywhere are ZERO. */
  face(axis: number, offset: Offset = []): Expr[] {
    return this.faces[axis].map((part) => part(offset));
  }

  /** Keeps a graph in `bounds` for every cell and ghost of a mapped grid. Call it before `kernels` and `fields`. */
  term(name: string, value: Expr): Term {
    if (isZero(value)) return () => ZERO;
    const component = this.stored.push(value) - 1;
    return (offset = []) => named(name, load("mesh", component, offset));
  }

  /** Where a cell's centre lies on a mapped grid, or the middle of a boundary's face if the cell is a ghost. */
  position(offset: Offset = []): Expr[] {
    return range(this.axes).map((axis) => load("position", axis, offset));
  }

  get fields(): Record<string, number> {
    return this.isMapped ? { mesh: this.stored.length } : {};
  }

  get kernels(): Kernel[] {
    if (!this.isMapped) return [];
    const { chart, axes, bounds } = this;
    const positions = [chart.position(bounds.centre), this.corners[0]].flatMap((point) => point.slice(0, axes));
    const measure = [
      ...this.stored.map((value, n) => store("mesh", n, value)),
      ...positions.map((value, n) => store("position", n, value)),
    ];
    const faces = range(axes).flatMap((axis) => [0, 1].map((step) => this.face(axis, along(axis, step))));
    const cell = { volume: this.volume(), jacobian: determinant(chart.tangents(bounds.centre)), faces };
    const inspect = [
      demand(and(...this.stored.map((_, n) => isFinite(load("mesh", n)))), "map", "has no finite value or slope here"),
      demand(formula(cell)`volume > 0 and jacobian > 0`, "map", "folds over here; x and y must turn as xi and eta do"),
      demand(
        and(...vector(cell)`dot(faces[i], faces[i]) > 1e-24 volume volume`),
        "map",
        "is singular here, where it shrinks a face to a point",
      ),
    ];
    return [
      {
        name: "measure",
        purpose: "Where each cell lies, its volume and its faces.",
        singleLane: true,
        seldom: true,
        body: measure,
      },
      { name: "inspect", purpose: "Refuses a map that folds or is singular.", seldom: true, body: inspect },
    ];
  }

  private placeOf(corner: number): Expr[] {
    return range(this.axes).map((axis) => this.bounds[(corner >> axis) & 1 ? "high" : "low"][axis]);
  }

  /** For each coordinate, the mean slope of the map along those edges of the cell that start at a wanted corner. */
  private edges(wanted: (corner: number) => boolean): Expr[][] {
    const { chart, corners, axes } = this;
    const slopes = chart.tangents(this.bounds.centre);
    return slopes.map((slope, k) => {
      const starts = range(corners.length).filter((corner) => wanted(corner) && ((corner >> k) & 1) === 0);
      const edgeAt = (corner: number, i: number): Expr =>
        k < axes
          ? div(sub(corners[corner + 2 ** k][i], corners[corner][i]), widthAlong(k))
          : chart.tangents(this.placeOf(corner))[k][i];
      return slope.map((part, i) => (isZero(part) ? ZERO : mean(starts.map((corner) => edgeAt(corner, i)))));
    });
  }
}
