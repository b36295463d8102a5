/**
 * The passes between the N² modes and the grid of (2N)² points, on which a product of three is free of aliasing. Each
 * works on one line. Modes are held as [plane][mode along y][mode along x], and values as [plane][x][y].
 */
import { range } from "../../algebra/lists.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { loop, mapped, type Place, Planes, type Running } from "../../ir/planes.js";
import { type Complex, NOUGHT } from "../../numerics/fourier.js";
import { type Read, TwoPass, type Write } from "./two-pass.js";

/** The mode at a position of a transform. The unpaired one counts as negative. */
export const modeAt = (position: number, length: number): number =>
  2 * position < length ? position : position - length;

export const complexPlanes = (name: string, count: number, rows: number, columns: number): Planes<Complex> =>
  new Planes<Complex>(name, 2, count, rows, columns);

export class Padded {
  readonly size: number;
  /** Transformed along x only: [plane][x][mode along y]. */
  private readonly halfway: Planes<Complex>;
  /** Products that have been transformed along y only: [plane][mode along y][x]. */
  private readonly products: Planes<Complex>;
  /** Where a pass has a multiple of 4 entries, the padding takes the same ones in each of its codelets, and drops out. */
  private readonly paddedIn: TwoPass;
  private readonly paddedOut: TwoPass;

  constructor(
    readonly modes: number,
    planes: number,
    products: number,
  ) {
    this.size = 2 * modes;
    this.halfway = complexPlanes("halfway", planes, this.size, modes);
    this.products = complexPlanes("products", products, this.size, this.size);
    const fours = range(this.size + 1).filter((n) => n % 4 === 0 && this.size % n === 0);
    const [p] = fours.sort((a, b) => a + this.size / a - b - this.size / b);
    this.paddedIn = new TwoPass(p, this.size / p);
    this.paddedOut = new TwoPass(this.size / p, p);
  }

  /** Where the mode at a position of the short transform lies in the long one. */
  positionsOf(positions: Running): Running {
    return mapped(positions, (position) => (modeAt(position, this.modes) + this.size) % this.size);
  }

  /** The first half of the way from modes to values. `spreadRow` is the second. */
  spreadColumns(plane: Place, read: (row: Running, column: Running) => Complex): Statement[] {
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

  gatherColumns(plane: Place, write: (row: Running, column: Running, value: Complex) => Statement[]): Statement[] {
    return loop("my", this.modes, (row) =>
      this.gather(
        (x) => this.halfway.at(plane, x, row),
        (column, value) => write(row, column, value),
      ),
    );
  }

  /** These three multiply all the modes of a product, and give size² times the result. */
  enterRow(product: Place, x: Running, read: Read): Statement[] {
    return this.paddedIn.transform(-1, read, (mode, value) => this.products.set(product, mode, x, value));
  }

  filter(product: Place, multiplier: (row: Running, column: Running) => Expr): Statement[] {
    return loop("my", this.size, (row) =>
      this.paddedIn.filter(
        (x) => this.products.at(product, row, x),
        (column) => multiplier(row, column),
        (x, value) => this.products.set(product, row, x, value),
      ),
    );
  }

  leaveRow(product: Place, x: Running, write: Write): Statement[] {
    return this.paddedOut.transform(1, (mode) => this.products.at(product, mode, x), write);
  }

  /** Where positions of the long transform lie in the short one, unless they are padding. */
  private unpadded(positions: Running): Running | undefined {
    const modes = mapped(positions, (position) => modeAt(position, this.size));
    const half = this.modes / 2;
    const isKept = -half <= modes.values[0] && modes.values[0] < half;
    return isKept ? mapped(modes, (mode) => (mode + this.modes) % this.modes) : undefined;
  }

  private spread(read: Read, write: Write): Statement[] {
    const padded = (n: Running): Complex => {
      const short = this.unpadded(n);
      return short ? read(short) : NOUGHT;
    };
    return this.paddedIn.transform(1, padded, write);
  }

  private gather(read: Read, write: Write): Statement[] {
    return this.paddedOut.transform(-1, read, (n, value) => {
      const short = this.unpadded(n);
      return short ? write(short, value) : [];
    });
  }
}
