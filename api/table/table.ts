/** The numbers of a table of initial data. They lie in a scratch file, so that nobody holds the whole grid. */
import { readSync } from "node:fs";

/** One coordinate of rows that form a grid. Its values ascend, and row `first + n * stride` has the nth. */
export interface TableAxis {
  /** 0 to 2, for x, y and z. The velocities vx and vy take the places of y and z. */
  readonly place: number;
  readonly name: string;
  readonly values: Float64Array;
  readonly first: number;
  readonly stride: number;
}

export interface Numbers {
  readonly path: string;
  /** An open file of doubles, row after row: the coordinates, and then the fields. */
  readonly file: number;
  readonly rows: number;
  readonly width: number;
}

/** Plain data, which threads can be sent. */
export interface Table extends Numbers {
  /** `uniform` is the value of a field that is the same in all rows. */
  readonly fields: readonly { readonly name: string; readonly column: number; readonly uniform?: number }[];
  /** Without these the rows form no grid, and stand for the cells one by one. */
  readonly axes?: readonly TableAxis[];
  /** Of the case's grid. */
  readonly cells: readonly number[];
  readonly sha256: string;
}

const [PAGE_ROWS, MOST_PAGES] = [256, 512];

/** Gives the number in a row and a column. It keeps the pages that it has read last. */
export function readerOf({ file, width }: Numbers): (row: number, column: number) => number {
  const pages = new Map<number, Float64Array>();
  return (row, column) => {
    const number = Math.floor(row / PAGE_ROWS);
    let page = pages.get(number);
    if (!page) {
      const [oldest] = pages.size < MOST_PAGES ? [] : pages;
      if (oldest) pages.delete(oldest[0]);
      page = oldest?.[1] ?? new Float64Array(PAGE_ROWS * width);
      readSync(file, page, 0, page.byteLength, number * page.byteLength);
      pages.set(number, page);
    }
    return page[(row % PAGE_ROWS) * width + column];
  };
}
