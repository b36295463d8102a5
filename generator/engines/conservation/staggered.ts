/**
 * The staggered central schemes of Lax and Friedrichs, Nessyahu and Tadmor (1990) and Jiang and Tadmor (1998). A new cell is
 * centred on a corner of the old ones, so its faces run through their middles, where no Riemann fan has yet arrived.
 *
 * One step is two staggered ones: out to the corners and back. The corners are also worked out among the ghosts, so they
 * need no boundaries of their own.
 */
import { range } from "../../algebra/lists.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { widthAlong } from "../../numerics/geometry/mesh.js";
import { add, and, fact, less, max, mul, or, parameter, select, sub, ZERO } from "../../ir/build.js";
import { demand, load, reduce, store } from "../../ir/control.js";
import type { Constant, Expr, Kernel, Statement } from "../../ir/expression.js";
import { formula } from "../../notation/graph.js";
import { clock, type Stage } from "../../plan/stage.js";
import { minmod } from "../../numerics/reconstruction.js";
import { type Cell, type Cells, LOST_GAS_ADVICE } from "./cells.js";
import { isFlagged, untilAdmissible, untilSound } from "./fallback.js";

type Place = readonly number[];

/** One staggered step, from the cells of one grid to those of the other. */
interface Leg {
  readonly name: "Out" | "Back";
  /** The old cells. The corner that is stored with a cell is its lowest. */
  at(offset?: Place): Cell;
  /** Where the lowest of the old cells lies that a new one overlaps, along every axis. */
  readonly lowest: -1 | 0;
}

/** The central difference, held within θ times each one-sided one. Both papers print a θ too many, on the central one. */
export function limitedSlope([before, here, after]: readonly Expr[]): Expr {
  return formula({ before, here, after, minmod, theta: parameter("theta") })`
    behind = here - before
    ahead  = after - here
    slope  = minmod(theta minmod(behind, ahead), 0.5 (behind + ahead))`;
}

/** Integrals over the part of an old cell that a new one covers, which reaches from its middle to a corner. */
function weightsOf(axes: number): Record<"mean" | "slope" | "flux", Constant> {
  const weight = (name: string, meaning: string, integrand: Polynomial, over: number): Constant => {
    const integral = range(over).reduce((inner, axis) => inner.integral("xyz"[axis], 0, 0.5), integrand);
    return fact(`staggered.${name}`, meaning, "Ghaffar et al. 2014, Eqs. 30, 49 and 54", integral.toRational());
  };
  return {
    mean: weight("mean", "the weight of an old cell's mean in a new cell", Polynomial.one, axes),
    slope: weight("slope", "that of each of its slopes", Polynomial.symbol("x"), axes),
    flux: weight("flux", "its share of a face of the new cell", Polynomial.one, axes - 1),
  };
}

/** What an old cell hands through its middle, from each new cell below to the one above. Whatever it is, the step conserves. */
const transferField = (axis: number): string => `transfer${"XYZ"[axis]}`;

class Staggered {
  private readonly axes: readonly number[];
  private readonly weights: ReturnType<typeof weightsOf>;
  /** Of what is conserved. */
  private readonly components: readonly number[];
  /** The field `corners` holds a cell, and here a 1 if that is a gas. */
  private readonly soundness: number;
  private readonly out: Leg;
  private readonly back: Leg;

  constructor(
    private readonly cells: Cells,
    private readonly order: 1 | 2,
  ) {
    const { conserved, primitive } = cells.at();
    this.axes = range(cells.fluid.axes);
    this.weights = weightsOf(cells.fluid.axes);
    this.components = range(conserved.length);
    this.soundness = conserved.length + primitive.length;
    const corner = (offset?: Place): Cell => ({
      conserved: conserved.map((_, q) => load("corners", q, offset)),
      primitive: primitive.map((_, q) => load("corners", conserved.length + q, offset)),
    });
    this.out = { name: "Out", at: (offset) => cells.at(offset), lowest: -1 };
    this.back = { name: "Back", at: corner, lowest: 0 };
  }

  step(): Stage[] {
    const { cells, order, out, back } = this;
    const stagger = this.stagger();
    const there = [clock(0), this.predictor(out), stagger];
    if (order === 1) return [...there, this.predictor(back), this.unstagger()];
    // The old cells of a new one that is no gas take the step of Lax and Friedrichs, which is safe. Flags stay on the grid.
    const isCornerFlagged = or(...this.parents(out).map((place) => isFlagged(cells, place)));
    return [
      ...there,
      untilSound(cells, out.name, this.areCornersSound(), [this.mender(out, isFlagged(cells)), stagger]),
      this.predictor(back),
      untilAdmissible(cells, back.name, this.corrected(back), [this.mender(back, isCornerFlagged)]),
      this.unstagger(),
    ];
  }

  /** The old cells that a new one overlaps. Opposite ones lie equally far from the two ends of the list. */
  private parents({ lowest }: Leg): Place[] {
    return range(2 ** this.axes.length).map((n) => this.axes.map((axis) => lowest + ((n >> axis) & 1)));
  }

  /** dt/dx of one staggered step. */
  private ratio(axis: number): Expr {
    return formula({ dt: parameter("dt"), dx: widthAlong(axis) })`ratio = 0.5 dt / dx`;
  }

  private transfers(axis: number, primitive: readonly Expr[], slopes: readonly Expr[] = []): Expr[] {
    const scope = { weight: this.weights, ratio: this.ratio(axis) };
    return this.cells.fluid
      .flux(primitive, axis)
      .map((F, q) => formula(scope, { F, slope: slopes[q] ?? ZERO })`weight.slope slope + weight.flux ratio F`);
  }

  private storeTransfers(of: (axis: number) => readonly Expr[]): Statement[] {
    return this.axes.flatMap((axis) => of(axis).map((value, q) => store(transferField(axis), q, value)));
  }

  /** Ghaffar et al., Eqs. 34 and 58. Where the state half a step ahead is no gas, the present one is held. */
  private predictor({ name, at }: Leg): Kernel {
    const { fluid } = this.cells;
    const { conserved, primitive } = at();
    const kernel = { name: `predict${name}`, purpose: "What each old cell hands through its middle." };
    if (this.order === 1) return { ...kernel, body: this.storeTransfers((axis) => this.transfers(axis, primitive)) };

    const slopesOf = (axis: number, of: (cell: Cell) => readonly Expr[]): Expr[] => {
      const line = [-1, 0, 1].map((shift) => of(at(this.axes.map((other) => (other === axis ? shift : 0)))));
      return this.components.map((q) => limitedSlope(line.map((values) => values[q])));
    };
    const fluxSlopes = this.axes.map((axis) => slopesOf(axis, (cell) => fluid.flux(cell.primitive, axis)));
    const ahead = conserved.map((value, q) =>
      sub(value, add(...this.axes.map((axis) => mul(0.5, this.ratio(axis), fluxSlopes[axis][q])))),
    );
    const found = fluid.recover(ahead, primitive);
    const midway = found.primitive.map((value, q) => select(found.isSound, value, primitive[q]));
    const slopes = this.axes.map((axis) => slopesOf(axis, (cell) => cell.conserved));
    const body = [
      ...this.storeTransfers((axis) => this.transfers(axis, midway, slopes[axis])),
      store(`held${name}`, 0, select(found.isSound, 0, 1)),
    ];
    return { ...kernel, body };
  }

  /** Eqs. 35 and 59, summed in an order that neither a mirror nor an exchange of the axes changes. */
  private corrected(leg: Leg): Expr[] {
    const parents = this.parents(leg);
    return this.components.map((q) => {
      const old = parents.map((place) => leg.at(place).conserved[q]);
      const pairs = range(old.length / 2).map((n) => add(old[n], old[old.length - 1 - n]));
      const gains = this.axes.map((axis) => {
        const handed = (place: Place): Expr => load(transferField(axis), q, place);
        const below = parents.filter((place) => place[axis] === leg.lowest);
        return add(...below.map((place) => sub(handed(place), handed(place.with(axis, leg.lowest + 1)))));
      });
      return add(mul(this.weights.mean, add(...pairs)), add(...gains));
    });
  }

  private stagger(): Kernel {
    const conserved = this.corrected(this.out);
    const { primitive, isSound } = this.cells.fluid.recover(conserved, this.cells.at().primitive);
    const body = [...conserved, ...primitive, select(isSound, 1, 0)].map((value, q) => store("corners", q, value));
    return { name: "stagger", purpose: "The cells on the corners, after half of the step.", body };
  }

  private areCornersSound(): Expr {
    return and(...this.parents(this.back).map((place) => less(0, load("corners", this.soundness, place))));
  }

  /** Repairs are counted here, by cells, since threads share the corners between them. */
  private unstagger(): Kernel {
    const held = add(load("heldOut", 0), max(...this.parents(this.back).map((place) => load("heldBack", 0, place))));
    const body = [
      demand(this.areCornersSound(), "pressure", `cannot be found at a corner of the cell; ${LOST_GAS_ADVICE}`),
      ...(this.order === 2 ? [reduce("heldPredictor", "sum", held)] : []),
      ...this.cells.settle(this.corrected(this.back)),
    ];
    return { name: "unstagger", purpose: "The cells of the grid, after the other half.", body };
  }

  private mender({ name, at }: Leg, isWanted: Expr): Kernel {
    return {
      name: `mend${name}`,
      purpose: "A step of first order for the old cells around a flag.",
      body: this.storeTransfers((axis) =>
        this.transfers(axis, at().primitive).map((safe, q) => select(isWanted, safe, load(transferField(axis), q))),
      ),
    };
  }
}

export const staggeredStep = (cells: Cells, order: 1 | 2): Stage[] => new Staggered(cells, order).step();
