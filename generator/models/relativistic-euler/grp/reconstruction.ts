/**
 * Sections 2.2 and 2.3. One pass of WENO gives the values at the edges of the cells. Their difference is a cell's mean slope,
 * from which a second pass gives the slopes at the faces. On a plane, the same across the axis first gives each line its cells.
 */
import { range } from "../../../algebra/lists.js";
import { type Offset, widthAlong } from "../../../numerics/geometry/mesh.js";
import { div, exact, select, sum } from "../../../ir/build.js";
import { along, reduce } from "../../../ir/control.js";
import type { Expr, Kernel } from "../../../ir/expression.js";
import type { Cell } from "../../../engines/conservation/cells.js";
import { weno5 } from "../../../numerics/weno.js";
import { wenoAtNode } from "./gauss.js";
import { type Line, LineField, type Lines } from "./lines.js";
import { REACH } from "./options.js";
import type { Componentwise, Variables } from "./variables.js";
import { either, midpoint, minus, times, type Vector } from "./vectors.js";

/** The ε of WENO with which the paper's tables come out. */
const NEGLIGIBLE = exact(1e-40);

const atHighEdge = (values: Vector): Expr => weno5(values, NEGLIGIBLE);
const atLowEdge = (values: Vector): Expr => atHighEdge(values.toReversed());

/** Five cells along an axis, around the one at `middle`. */
const stencil = (axis: number, middle: number, of: (offset: Offset) => Vector): Vector[] =>
  range(2 * REACH + 1).map((n) => of(along(axis, middle + n - REACH)));

/** What a cell's low face sees on one side. */
export interface Trace {
  readonly values: Vector;
  readonly slope: Vector;
  /** The slope along the face, on a plane. */
  readonly tilt?: Vector;
}

export class Reconstruction {
  private readonly edges: readonly LineField[];
  private readonly flattened: LineField;
  /** On a plane: each cell's mean slope across the axis, and its values and that slope on each line. */
  private readonly across?: { readonly meanTilt: LineField; readonly values: LineField; readonly tilt: LineField };

  constructor(
    readonly variables: Variables,
    private readonly lines: Lines,
    readonly cellAt: (offset?: Offset) => Cell,
  ) {
    const size = cellAt().conserved.length;
    this.edges = [new LineField("lowEdge", size), new LineField("highEdge", size)];
    this.flattened = new LineField("flattened", 1);
    if (lines.weights.length > 1)
      this.across = {
        meanTilt: new LineField("meanTilt", size),
        values: new LineField("onLines", size),
        tilt: new LineField("tilt", size),
      };
  }

  /** All that must run before `traces` holds for this axis. */
  prepare(axis: number): Kernel[] {
    // Ghosts are left out of the count, so that it does not depend on how the grid is shared out.
    const count = {
      name: `countFlat${"XYZ"[axis]}`,
      purpose: "Counts the edges that took their cell's average.",
      body: [reduce("flatEdge", "sum", sum(this.lines.all((line) => this.flattened.at(line)[0])))],
    };
    return [...this.acrossKernels(axis), this.edgeKernel(axis), count];
  }

  /** To the left and to the right of the low face. */
  traces(axis: number, line: Line): Trace[] {
    const { across } = this;
    const [low, high] = this.edges;
    const basis = this.basisAtFace(axis, 0);
    const meanSlope = (offset: Offset): Vector =>
      times(div(1, widthAlong(axis)), minus(high.at(line, offset), low.at(line, offset)));
    const tiltAt = across && ((offset: Offset): Vector => across.tilt.at(line, offset));
    const side = (cell: number, edge: LineField, rule: (values: Vector) => Expr): Trace => ({
      values: edge.at(line, along(axis, cell)),
      slope: basis(stencil(axis, cell, meanSlope), rule),
      tilt: tiltAt && basis(stencil(axis, cell, tiltAt), rule),
    });
    return [side(-1, high, atHighEdge), side(0, low, atLowEdge)];
  }

  private averageAt(offset: Offset = []): Vector {
    return this.variables.of(this.cellAt(offset));
  }

  /** Around the mean state of the two cells of the low face of a cell. */
  private basisAtFace(axis: number, cell: number): Componentwise {
    const [left, right] = [cell - 1, cell].map((n) => this.cellAt(along(axis, n)).primitive);
    return this.variables.basis(midpoint(left, right), axis);
  }

  private edgeKernel(axis: number): Kernel {
    const bases = [0, 1].map((cell) => this.basisAtFace(axis, cell));
    const body = this.lines.each((line) => {
      const row = stencil(axis, 0, (offset) => this.across?.values.at(line, offset) ?? this.averageAt(offset));
      const values = [atLowEdge, atHighEdge].map((rule, n) => bases[n](row, rule));
      const isGas = values.map((edge) => this.variables.isAdmissible(edge));
      return [
        ...this.edges.flatMap((edge, n) => edge.set(line, either(isGas[n], values[n], this.averageAt()))),
        ...this.flattened.set(line, [sum(isGas.map((holds) => select(holds, 0, 1)))]),
      ];
    });
    return { name: `edges${"XYZ"[axis]}`, purpose: "The values at both edges of a cell, by WENO.", body };
  }

  private acrossKernels(axis: number): Kernel[] {
    const { across } = this;
    if (!across) return [];
    const other = 1 - axis;
    const basis = this.variables.basis(this.cellAt().primitive, other);
    const averages = stencil(other, 0, (offset) => this.averageAt(offset));
    const tilts = stencil(other, 0, (offset) => across.meanTilt.at(0, offset));
    const rise = minus(basis(averages, atHighEdge), basis(averages, atLowEdge));
    const onLine = (line: number, row: readonly Vector[]): Vector =>
      basis(row, (values) => wenoAtNode(values, line, NEGLIGIBLE));
    return [
      {
        name: `tilts${"XYZ"[axis]}`,
        purpose: "The mean slope of a cell across the axis.",
        body: across.meanTilt.set(0, times(div(1, widthAlong(other)), rise)),
      },
      {
        name: `lines${"XYZ"[axis]}`,
        purpose: "The values of a cell, and their slopes across the axis, on the lines through the Gauss points.",
        body: this.lines
          .all((line) => [
            ...across.values.set(line, onLine(line, averages)),
            ...across.tilt.set(line, onLine(line, tilts)),
          ])
          .flat(),
      },
    ];
  }
}
