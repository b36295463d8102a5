/** On a plane, the faces along an axis are crossed by a line through each of their Gauss points. A 1D grid is its one line. */
import { range } from "../../../algebra/lists.js";
import type { Offset } from "../../../numerics/geometry/mesh.js";
import { ONE } from "../../../ir/build.js";
import { forEach, type IndexLike, load, type Row, store } from "../../../ir/control.js";
import type { Expr, Statement } from "../../../ir/expression.js";
import { gauss } from "./gauss.js";
import { combination, type Vector } from "./vectors.js";

/** One line, or the present one of a loop over all. */
export type Line = number | Row<number>;

/** A field with a vector for each line. One for the whole cell is that of line 0. */
export class LineField {
  constructor(
    readonly name: string,
    readonly size: number,
  ) {}

  at(line: Line, offset: Offset = []): Expr[] {
    return range(this.size).map((q) => load(this.name, this.component(line, q), offset));
  }

  set(line: Line, values: Vector): Statement[] {
    return values.map((value, q) => store(this.name, this.component(line, q), value));
  }

  private component(line: Line, q: number): IndexLike {
    return typeof line === "number" ? line * this.size + q : line.index((l) => l * this.size + q);
  }
}

export class Lines {
  readonly weights: Vector;

  constructor(axes: number) {
    this.weights = axes > 1 ? gauss().map(({ weight }) => weight) : [ONE];
  }

  each(body: (line: Line) => readonly Statement[]): readonly Statement[] {
    return this.weights.length > 1 ? [forEach("line", range(this.weights.length), body, true)] : body(0);
  }

  all<T>(of: (line: number) => T): T[] {
    return range(this.weights.length).map(of);
  }

  mean(of: (line: number) => Vector): Vector {
    return combination(this.weights, this.all(of));
  }
}
