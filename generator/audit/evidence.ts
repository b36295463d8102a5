/** What a model offers the audit and the generated tests, from its definitions rather than from its derivation. */
import type { Trial } from "../../runtime/testing/index.js";
import type { Long } from "../algebra/long.js";

export type Sample = Trial<Long>;

export interface Picture {
  readonly title: string;
  readonly across: string;
  readonly up: string;
  /** Points, where there are otherwise lines. */
  readonly scattered?: boolean;
  readonly curves: readonly { readonly name: string; readonly xs: readonly number[]; readonly ys: readonly number[] }[];
}

export interface Evidence {
  /** The first should be gentle, since it is also run against every kind of boundary. */
  readonly samples: readonly Sample[];
  /** Each is a sum of the populations with these weights. A sample lists their values in the same order. */
  readonly moments?: readonly { readonly name: string; readonly weights: readonly Long[] }[];
  /** Sets of axes that can be reversed together without changing the scheme. */
  readonly symmetries?: readonly (readonly number[])[];
  readonly pictures?: readonly Picture[];
}

export function velocitySet(
  title: string,
  across: string,
  up: string,
  points: readonly (readonly number[])[],
): Picture {
  return {
    title,
    across,
    up,
    scattered: true,
    curves: [{ name: "nodes", xs: points.map(([x]) => x), ys: points.map(([, y]) => y) }],
  };
}

export function comparison(
  title: string,
  across: string,
  up: string,
  xs: readonly number[],
  curves: Readonly<Record<string, (x: number) => number>>,
): Picture {
  return { title, across, up, curves: Object.entries(curves).map(([name, f]) => ({ name, xs, ys: xs.map(f) })) };
}
