/**
 * The passes between the N² modes and the grid of (2N)² points, on which a product of three is free of aliasing. Each
 * works on one line. Modes are held as [plane][mode along y][mode along x], and values as [plane][x][y].
 */
import { range } from "../../algebra/lists.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { loop, type Place, Planes, type Running } from "../../ir/planes.js";
import { Codelet, type Complex, NOUGHT, scaled } from "../../schemes/fourier.js";

/** Entries along a line, and what becomes of them. */
type Read = (n: number) => Complex;
type Write = (n: number, value: Complex) => Statement[];

/** The mode at a position of a transform. The unpaired one counts as negative. */
export const modeAt = (position: number, length: number): number =>
  2 * position < length ? position : position - length;

export const complexPlanes = (name: string, count: number, rows: number, columns: number): Planes<Complex> =>
  new Planes<Complex>(name, 2, count, rows, columns);

function line(
  length: number,
  read: Read,
  work: (codelet: Codelet, values: Complex[]) => Complex[],
  write: Write,
): Statement[] {
  const codelet = new Codelet();
  return codelet.ending(work(codelet, range(length).map(read)).flatMap((value, n) => write(n, value)));
}

export const forward = (length: number, read: Read, write: Write): Statement[] =>
  line(length, read, (codelet, values) => codelet.forward(values), write);
export const backward = (length: number, read: Read, write: Write): Statement[] =>
  line(length, read, (codelet, values) => codelet.backward(values), write);

export class Padded {
  readonly size: number;
  /** Transformed along x only: [plane][x][mode along y]. */
  private readonly halfway: Planes<Complex>;
  /** Products that have been transformed along y only: [plane][mode along y][x]. */
  private readonly products: Planes<Complex>;

  constructor(
    readonly modes: number,
    planes: number,
    products: number,
  ) {
    this.size = 2 * modes;
    this.halfway = complexPlanes("halfway", planes, this.size, modes);
    this.products = complexPlanes("products", products, this.size, this.size);
  }

  /** Where the mode at a position of the short transform lies in the long one. */
  positionOf(position: number): number {
    return (modeAt(position, this.modes) + this.size) % this.size;
  }

  /** The first half of the way from modes to values. `spreadRow` is the second. */
  spreadColumns(plane: Place, read: (row: Running, column: number) => Complex): Statement[] {
    return loop("my", this.modes, (row) =>
      this.spread(
        (column) => read(row, column),
        (x, value) => this.halfway.set(plane, x, row, value),
      ),
    );
  }

  spreadRow(plane: Place, x: Running, write: Write): Statement[] {
    return this.spread((mode) => this.halfway.at(plane, x, mode), write);
  }

  /** The first half of the way from values to size² times their lowest modes. `gatherColumns` is the second. */
  gatherRow(plane: Place, x: Running, read: Read): Statement[] {
    return this.gather(read, (mode, value) => this.halfway.set(plane, x, mode, value));
  }

  gatherColumns(plane: Place, write: (row: Running, column: number, value: Complex) => Statement[]): Statement[] {
    return loop("my", this.modes, (row) =>
      this.gather(
        (x) => this.halfway.at(plane, x, row),
        (column, value) => write(row, column, value),
      ),
    );
  }

  /** These three multiply all the modes of a product, and give size² times the result. */
  enterRow(product: Place, x: Running, read: Read): Statement[] {
    return forward(this.size, read, (mode, value) => this.products.set(product, mode, x, value));
  }

  filter(product: Place, multiplier: (row: Running, column: number) => Expr): Statement[] {
    return loop("my", this.size, (row) =>
      line(
        this.size,
        (x) => this.products.at(product, row, x),
        (codelet, values) =>
          codelet.backward(codelet.forward(values).map((value, column) => scaled(multiplier(row, column), value))),
        (x, value) => this.products.set(product, row, x, value),
      ),
    );
  }

  leaveRow(product: Place, x: Running, write: Write): Statement[] {
    return backward(this.size, (mode) => this.products.at(product, mode, x), write);
  }

  private shortPositionOf(position: number): number {
    return range(this.modes).findIndex((short) => this.positionOf(short) === position);
  }

  private spread(read: Read, write: Write): Statement[] {
    return backward(this.size, (n) => (this.shortPositionOf(n) < 0 ? NOUGHT : read(this.shortPositionOf(n))), write);
  }

  private gather(read: Read, write: Write): Statement[] {
    return forward(this.size, read, (n, value) =>
      this.shortPositionOf(n) < 0 ? [] : write(this.shortPositionOf(n), value),
    );
  }
}
