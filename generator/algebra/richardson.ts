import { InputError } from "../../runtime/errors.js";

export interface Extrapolation {
  /** On the coarse cells. */
  readonly values: Float64Array;
  readonly relativeErrors: Float64Array;
}

/**
 * Richardson's estimate of an exact profile from runs on n and on 2n cells of one line, and the coarse run's error
 * (Mendoza, Boghosian, Herrmann and Succi 2010, Eqs. 45 and 46). Fine cells are averaged in pairs.
 */
export function richardson(coarse: ArrayLike<number>, fine: ArrayLike<number>, order: number = 2): Extrapolation {
  if (fine.length !== 2 * coarse.length)
    throw new InputError(
      `the fine run needs ${2 * coarse.length} cells, twice those of the coarse one, not ${fine.length}`,
    );
  if (!(order > 0 && order < Infinity)) throw new InputError(`the order must be a number above 0, not ${order}`);
  const values = Float64Array.from(
    coarse,
    (value, i) => (2 ** (order - 1) * (fine[2 * i] + fine[2 * i + 1]) - value) / (2 ** order - 1),
  );
  return {
    values,
    relativeErrors: values.map((value, i) => (coarse[i] === value ? 0 : Math.abs(coarse[i] / value - 1))),
  };
}
