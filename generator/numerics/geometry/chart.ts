/** A coordinate map as a graph, from which its derivatives follow. */
import { AXIS_NAMES } from "../../../runtime/slab.js";
import { range } from "../../algebra/lists.js";
import { dot, exact, mul, named, ONE, ZERO } from "../../ir/build.js";
import { linearise } from "../../ir/differentiate.js";
import { log } from "../../ir/elementary.js";
import type { Expr } from "../../ir/expression.js";
import { vanishes } from "../../ir/vanishes.js";
import { read } from "../../notation/user-formulas.js";
import { FUNCTIONS } from "../functions.js";
import { GRID_NAMES, parseMap } from "./map.js";

/** A constant that is no number is left for the kernels to find, since its branch may never be taken. */
const number = (value: number): Expr => (Number.isFinite(value) ? exact(value) : log(ZERO));

export function determinant(rows: readonly (readonly Expr[])[]): Expr {
  return rows.length === 0 ? ONE : dot(rows[0], cofactors(rows, 0));
}

/** The vector that is normal to all rows but one, and as long as the area that they span. */
export function cofactors(rows: readonly (readonly Expr[])[], without: number): Expr[] {
  const others = rows.toSpliced(without, 1);
  return range(rows.length).map((column) =>
    mul((-1) ** (without + column), determinant(others.map((row) => row.toSpliced(column, 1)))),
  );
}

export class Chart {
  /** Those of the map, or of the grid if it has more. */
  readonly dimensions: number;

  constructor(
    private readonly text: string,
    axes: number,
  ) {
    this.dimensions = Math.max(axes, parseMap(text).dimensions);
  }

  /** x, y and z at a place on the grid. Coordinates that are not given are 0. */
  position(place: readonly Expr[]): Expr[] {
    const { definitions, constants } = parseMap(this.text);
    const variables = new Map(GRID_NAMES.map((name, axis) => [name, place[axis] ?? ZERO]));
    for (const [name, formula] of definitions)
      if (!Object.hasOwn(constants, name))
        variables.set(name, read(formula, { variables, constants, number, rules: FUNCTIONS }));
    return range(this.dimensions).map((axis) =>
      named(`at${"XYZ"[axis]}`, variables.get(AXIS_NAMES[axis]) ?? place[axis] ?? ZERO),
    );
  }

  /** tangents[k][i] is ∂x_i/∂ξ_k. Those that vanish everywhere are ZERO. */
  tangents(place: readonly Expr[]): Expr[][] {
    const { jacobian } = linearise(
      (at) => this.position(at),
      range(this.dimensions).map((axis) => place[axis] ?? ZERO),
    );
    return range(this.dimensions).map((k) => jacobian.map((row) => unlessVanishing(row[k])));
  }

  /** g_kl */
  metric(place: readonly Expr[]): Expr[][] {
    const tangents = this.tangents(place);
    return tangents.map((a) => tangents.map((b) => unlessVanishing(dot(a, b))));
  }
}

export const unlessVanishing = (value: Expr): Expr => (vanishes(value) ? ZERO : value);
