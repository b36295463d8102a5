/** A fluid whose state is found by iteration, and so is kept beside what it conserves. */
import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { less, mul, NEVER, select, ZERO } from "../../ir/build.js";
import { demand, load, store } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { NO_MAP } from "../../numerics/geometry/map.js";
import { Mesh, type Offset } from "../../numerics/geometry/mesh.js";
import { forSides, type Side } from "../../numerics/geometry/sides.js";
import type { Rules } from "../../plan/stage.js";
import { input } from "../state.js";

export const LOST_GAS_ADVICE =
  "lower time.cfl, or raise a pressure that is lost in the rounding of a fast gas's energy";

export interface Cell {
  readonly conserved: readonly Expr[];
  /** The state, which is costly to find, and so is kept and handed to the ghosts with the rest. */
  readonly primitive: readonly Expr[];
}

export interface Fluid {
  readonly axes: number;
  /** For each component, the axes whose mirrors turn its sign; -1 is none. */
  readonly parities: Readonly<Record<keyof Cell, readonly (number | readonly number[])[]>>;
  /** Those that are admissible must form a convex set. */
  isAdmissible(conserved: readonly Expr[], near?: readonly Expr[]): Expr;
  /** What a run says of a cell that has no state, if the fluid is no relativistic gas. */
  readonly lost?: readonly [field: string, reason: string];
  /** @param near The state of a cell that is much like it. */
  recover(
    conserved: readonly Expr[],
    near: readonly Expr[],
  ): { readonly primitive: readonly Expr[]; readonly isSound: Expr };
  flux(primitive: readonly Expr[], axis: number): Expr[];
  /** The largest speed of a signal along an axis, either way. */
  fastest(primitive: readonly Expr[], axis: number): Expr;
  /** The cell of the inputs that the user gave, and what those must meet. */
  given(input: (name: string) => Expr, offset?: Offset): Cell & { readonly demands: readonly Statement[] };
}

/**
 * The field `f` holds one or more cells, such as the solution and a stage, and after them a flag. Boundaries fill the ghosts
 * of all alike.
 */
export class Cells {
  readonly size: number;
  readonly flag: number;
  private readonly parities: Fluid["parities"]["conserved"];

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
    const lost = this.fluid.lost ?? [
      "pressure",
      `cannot be found: no gas has this mass, momentum and energy; ${LOST_GAS_ADVICE}`,
    ];
    return [demand(isSound, ...lost), ...this.set({ conserved, primitive }, copy)];
  }

  /** A `wall` and an `inflow`. */
  boundaries(signature: Signature): Rules {
    const mesh = new Mesh(NO_MAP, this.fluid.axes);
    const filled = (side: Side, of: (image: Expr, q: number) => Expr): Statement[] =>
      range(signature.ghosts).flatMap((depth) =>
        range(this.size).map((q) => {
          const sign = q < this.flag && [this.parities[q % this.parities.length]].flat().includes(side.axis) ? -1 : 1;
          return store("f", q, of(mul(sign, load("f", q, side.inner(depth))), q), side.ghost(depth + 1));
        }),
      );
    const wall = forSides(mesh, "wall", "The mirror image of the gas.", (side) => filled(side, (image) => image));
    const inflow = forSides(mesh, "inflow", "The given state, or the mirror image where it reflects.", (side) => {
      const given = (name: string): Expr => input(signature, name, side.ghost(1));
      const { conserved, primitive, demands } = this.fluid.given(given, side.ghost(1));
      const values = [...conserved, ...primitive];
      const reflects = signature.boundaries.inflow.switch ? less(0, given("reflects")) : NEVER;
      return [
        ...demands,
        ...filled(side, (image, q) => select(reflects, image, q < this.flag ? values[q % values.length] : ZERO)),
      ];
    });
    return {
      wall: { kind: "link", kernels: wall, corners: true },
      inflow: { kind: "link", kernels: inflow, corners: true },
    };
  }
}
