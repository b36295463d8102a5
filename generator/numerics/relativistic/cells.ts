/** A relativistic fluid as its schemes see it, and the kernels that all of them need. */
import type { BoundaryRule, Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { NO_MAP } from "../geometry/map.js";
import { Mesh, type Offset } from "../geometry/mesh.js";
import { forSides, namesOf, type Side } from "../geometry/sides.js";
import { less, mul, select, ZERO } from "../../ir/build.js";
import { demand, load, store } from "../../ir/control.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";

export const LOST_GAS_ADVICE =
  "lower time.cfl, or raise a pressure that is lost in the rounding of a fast gas's energy";

export interface Cell {
  readonly conserved: readonly Expr[];
  /** The state, which is costly to find, and so is kept and handed to the ghosts with the rest. */
  readonly primitive: readonly Expr[];
}

export interface Fluid {
  readonly axes: number;
  /** For each component, the axis of the mirror that turns its sign, or -1. */
  readonly parities: { readonly conserved: readonly number[]; readonly primitive: readonly number[] };
  /** Those that are admissible must form a convex set. */
  isAdmissible(conserved: readonly Expr[]): Expr;
  /** @param near The state of a cell that is much like it. */
  recover(
    conserved: readonly Expr[],
    near: readonly Expr[],
  ): { readonly primitive: readonly Expr[]; readonly isSound: Expr };
  flux(primitive: readonly Expr[], axis: number): Expr[];
  /** The largest speed of a signal along an axis, either way. */
  fastest(primitive: readonly Expr[], axis: number): Expr;
  /** The cell of the inputs that the user gave, and what those must meet. */
  given(input: (name: string) => Expr): Cell & { readonly demands: readonly Statement[] };
}

/**
 * The field `f` holds one or more cells, such as the solution and a stage, and after them a flag. Boundaries fill the ghosts
 * of all alike.
 */
export class Cells {
  readonly size: number;
  readonly flag: number;
  private readonly parities: readonly number[];

  constructor(
    readonly fluid: Fluid,
    readonly copies: number = 1,
  ) {
    this.parities = [...fluid.parities.conserved, ...fluid.parities.primitive];
    this.flag = copies * this.parities.length;
    this.size = this.flag + 1;
  }

  at(offset: Offset = [], copy: number = 0): Cell {
    const values = this.parities.map((_, q) => load("f", copy * this.parities.length + q, offset));
    const count = this.fluid.parities.conserved.length;
    return { conserved: values.slice(0, count), primitive: values.slice(count) };
  }

  set({ conserved, primitive }: Cell, copy: number = 0, offset: Offset = []): Statement[] {
    return [...conserved, ...primitive].map((value, q) => store("f", copy * this.parities.length + q, value, offset));
  }

  /** Finds the state of what is conserved, and stores both. */
  settle(conserved: readonly Expr[], copy: number = 0): Statement[] {
    const { primitive, isSound } = this.fluid.recover(conserved, this.at().primitive);
    return [
      demand(isSound, "pressure", `cannot be found: no gas has this mass, momentum and energy; ${LOST_GAS_ADVICE}`),
      ...this.set({ conserved, primitive }, copy),
    ];
  }

  /** `initialise`, and `recover`, which is for users who write what is conserved themselves. */
  kernels(input: (name: string) => Expr): Kernel[] {
    const given = this.fluid.given(input);
    const body = [...given.demands, ...range(this.copies).flatMap((copy) => this.set(given, copy))];
    return [
      { name: "initialise", purpose: "The conserved quantities of the given state.", seldom: true, body },
      {
        name: "recover",
        purpose: "The state of each cell, from what is conserved.",
        body: this.settle(this.at().conserved),
      },
    ];
  }

  /** Those of `relativisticBoundaries`. */
  boundaries(
    { ghosts }: Signature,
    input: (name: string, offset: Offset) => Expr,
  ): { kernels: Kernel[]; rules: Record<string, BoundaryRule> } {
    const mesh = new Mesh(NO_MAP, this.fluid.axes);
    const filled = (side: Side, of: (image: Expr, q: number) => Expr): Statement[] =>
      range(ghosts).flatMap((depth) =>
        range(this.size).map((q) => {
          const sign = q < this.flag && this.parities[q % this.parities.length] === side.axis ? -1 : 1;
          return store("f", q, of(mul(sign, load("f", q, side.inner(depth))), q), side.ghost(depth + 1));
        }),
      );
    const wall = forSides(mesh, "wall", "The mirror image of the gas.", (side) => filled(side, (image) => image));
    const inflow = forSides(
      mesh,
      "inflow",
      "The given state, or the mirror image where the boundary reflects.",
      (side) => {
        const { conserved, primitive, demands } = this.fluid.given((name) => input(name, side.ghost(1)));
        const [values, reflects] = [[...conserved, ...primitive], less(0, input("reflects", side.ghost(1)))];
        return [
          ...demands,
          ...filled(side, (image, q) => select(reflects, image, q < this.flag ? values[q % values.length] : ZERO)),
        ];
      },
    );
    const rules = {
      outflow: { kind: "copy" },
      wall: { kind: "link", kernels: namesOf(wall), corners: true },
      inflow: { kind: "link", kernels: namesOf(inflow), corners: true },
    } as const;
    return { kernels: [...wall, ...inflow], rules };
  }
}
