/**
 * The fluid of any conservation system. A cell's `primitive` is its state, the varying parameters that its fluxes use, and for each axis
 * the middle and the half-width of an interval that holds the speeds of all its waves.
 */
import { AXIS_NAMES } from "../../../runtime/slab.js";
import { namesIn, variable } from "../../algebra/formula-trees.js";
import type { Formula } from "../../algebra/formula.js";
import { range } from "../../algebra/lists.js";
import { abs, add, and, div, isFinite, mul, named, NEVER, not, square, sub, sum } from "../../ir/build.js";
import { demand, load } from "../../ir/control.js";
import { linearise } from "../../ir/differentiate.js";
import type { Expr } from "../../ir/expression.js";
import { equations, formula, vector } from "../../notation/graph.js";
import { approach } from "../../numerics/approach.js";
import { type Offset, widthAlong } from "../../numerics/geometry/mesh.js";
import { type Matrix, solveLinear } from "../../numerics/linear.js";
import { Reader } from "../reader.js";
import type { ConservationSystem } from "../system.js";
import type { Fluid } from "./cells.js";
import { type Mirror, mirrorOf } from "./properties.js";

/** Of what is conserved. Newton's last step leaves about its square. */
const [TOLERANCE, SETTLED] = [3e-8, 1e-5];
/** A sum of squares of speeds that is below 0 by this share of its terms is more than rounding. */
const COMPLEX = 1e-6;

export class DerivedFluid implements Fluid {
  readonly axes: number;
  readonly parities: Fluid["parities"];
  readonly lost: NonNullable<Fluid["lost"]> = [
    "state",
    "cannot be found: no admissible one has what the cell conserves; lower time.cfl, or see to `admissible`",
  ];
  /** The variables and the parameters that a face reconstructs. */
  readonly carried: readonly string[];
  private readonly variables: readonly string[];

  constructor(
    readonly system: ConservationSystem,
    private readonly varying: readonly string[],
  ) {
    const { conserved, fluxes, admissible, state, axes } = system;
    const used = [
      ...Object.values(conserved),
      ...fluxes.flat(),
      ...admissible.map(({ condition }) => condition),
    ].flatMap(namesIn);
    [this.axes, this.variables] = [axes, Object.keys(state)];
    this.carried = [...this.variables, ...varying.filter((name) => used.includes(name))];
    const mirrors = range(axes).map((axis) => mirrorOf(system, axis));
    const oddIn = (isOdd: (mirror: Mirror) => boolean): number[] =>
      mirrors.flatMap((mirror, axis) => (mirror && isOdd(mirror) ? axis : []));
    this.parities = {
      conserved: this.variables.map((_, q) => oddIn(({ isOdd }) => isOdd[q])),
      primitive: [
        ...this.carried.map((name) => oddIn((mirror) => mirror.state.includes(name))),
        ...range(axes).flatMap((axis) => [axis, -1]),
      ],
    };
  }

  /** @param place Coordinates other than those of the cell's centre. */
  reader(primitive: readonly Expr[], place: State = {}): Reader {
    const values = Object.fromEntries(this.carried.slice(0, primitive.length).map((name, n) => [name, primitive[n]]));
    return new Reader(this.system, this.varying, { values: { ...values, ...place } });
  }

  /** At the middle of the cell's low face. */
  atFace(primitive: readonly Expr[], axis: number): Reader {
    return this.reader(primitive, { [AXIS_NAMES[axis]]: sub(load("centre", axis), mul(0.5, widthAlong(axis))) });
  }

  conservedIn(reader: Reader): Expr[] {
    return Object.values(this.system.conserved).map((formula) => reader.value(formula));
  }

  meets(reader: Reader): Expr {
    return and(not(NEVER), ...this.system.admissible.map(({ condition }) => reader.holds(condition)));
  }

  flux(primitive: readonly Expr[], axis: number): Expr[] {
    const reader = this.atFace(primitive, axis);
    return this.system.fluxes[axis].map((formula) => reader.value(formula));
  }

  /** The lowest and the highest speed along an axis. */
  speeds(primitive: readonly Expr[], axis: number): Expr[] {
    const [middle, spread] = primitive.slice(this.carried.length + 2 * axis);
    return [sub(middle, spread), add(middle, spread)];
  }

  fastest(primitive: readonly Expr[], axis: number): Expr {
    const [middle, spread] = primitive.slice(this.carried.length + 2 * axis);
    return add(abs(middle), spread);
  }

  /** The change of the state that makes a small change of what is conserved. */
  changeOf(primitive: readonly Expr[], change: readonly Expr[], place?: State): Expr[] {
    return solveLinear(this.jacobianOf(Object.values(this.system.conserved), primitive, place), change);
  }

  /** (∂U/∂state)⁻¹ ∂formulas/∂state, whose eigenvalues are those of ∂formulas/∂U. */
  overConserved(formulas: readonly Formula[], primitive: readonly Expr[], place?: State): Expr[][] {
    const slopes = this.jacobianOf(formulas, primitive, place);
    const columns = slopes.map((_, j) =>
      this.changeOf(
        primitive,
        slopes.map((row) => row[j]),
        place,
      ),
    );
    return slopes.map((_, i) => columns.map((column) => column[i]));
  }

  /** Real numbers lie within √(n - 1) standard deviations of their mean (Laguerre 1880; Samuelson 1968), and traces give both. */
  waves(primitive: readonly Expr[], axis: number, place?: State): { middle: Expr; spread: Expr; isReal: Expr } {
    const A = this.overConserved(this.system.fluxes[axis], primitive, place);
    const middle = named("meanSpeed", div(sum(A.map((row, i) => row[i])), A.length));
    const products = A.flatMap((row, i) => [
      square(sub(row[i], middle)),
      ...row.slice(0, i).map((entry, j) => mul(2, entry, A[j][i])),
    ]);
    const { spread, isReal } = equations({ products, middle, n: A.length, COMPLEX })`
      squares = sum(products)
      spread  = sqrt((n - 1) / n * max(squares, 0))
      isReal  = squares + COMPLEX (middle^2 + sum(abs(products[i]))) >= 0`;
    return { middle, spread, isReal };
  }

  isAdmissible(conserved: readonly Expr[], near: readonly Expr[] = []): Expr {
    return this.recover(conserved, near).isSound;
  }

  recover(conserved: readonly Expr[], near: readonly Expr[]): ReturnType<Fluid["recover"]> {
    const guess = near.slice(0, this.variables.length);
    const before = this.reader(guess);
    // Momentum is measured against what a wave would carry, since it may be 0.
    const carrying = range(this.axes).map((axis) => ({
      F: this.system.fluxes[axis],
      slowness: div(1, add(this.fastest(near, axis), 1e-150)),
    }));
    const scales = conserved.map(
      (U, q) =>
        formula({
          U,
          own: this.conservedIn(before)[q],
          carried: carrying.map(({ F, slowness }) => mul(abs(before.value(F[q])), slowness)),
        })`
        1 / (abs(U) + 1e-3 (abs(own) + min(sum(carried), 1e3 ${sum(conserved.map(abs))})) + 1e-290)`,
    );
    const { root, converged } = approach("recovery", {
      start: Object.fromEntries(this.variables.map((name, n) => [name, guess[n]])),
      tolerance: TOLERANCE,
      settled: SETTLED,
      admissible: (state) => this.meets(this.reader(state)),
      residuals: (state) =>
        vector({ U: this.conservedIn(this.reader(state)), conserved, scales })`(U[i] - conserved[i]) scales[i]`,
    });
    const { primitive, isReal } = this.completed(root);
    return { primitive, isSound: and(converged, this.meets(this.reader(root)), isReal) };
  }

  given(input: (name: string) => Expr, offset: Offset = []): ReturnType<Fluid["given"]> {
    const place = Object.fromEntries(range(this.axes).map((axis) => [AXIS_NAMES[axis], load("centre", axis, offset)]));
    const state = this.variables.map(input);
    const reader = this.reader(state, place);
    const [conserved, { primitive, isReal }] = [this.conservedIn(reader), this.completed(state, place)];
    const demands = [
      ...this.system.admissible.map(({ condition, text }) =>
        demand(
          reader.holds(condition),
          namesIn(condition).find((name) => this.variables.includes(name)) ?? "state",
          `does not meet ${text}`,
        ),
      ),
      demand(
        isFinite(sum([...conserved, ...primitive])),
        "state",
        "has conserved quantities or wave speeds that are not finite",
      ),
      demand(isReal, "state", "has waves of complex speed, so the law is not hyperbolic there"),
    ];
    return { conserved, primitive, demands };
  }

  private jacobianOf(formulas: readonly Formula[], primitive: readonly Expr[], place?: State): Matrix {
    const count = this.variables.length;
    const valuesAt = (state: readonly Expr[]): Expr[] => {
      const reader = this.reader([...state, ...primitive.slice(count)], place);
      return formulas.map((formula) => reader.value(formula));
    };
    return linearise(valuesAt, primitive.slice(0, count)).jacobian;
  }

  private completed(state: readonly Expr[], place?: State): { primitive: Expr[]; isReal: Expr } {
    const reader = this.reader(state, place);
    const carried = this.carried.map((name) => reader.value(variable(name)));
    const waves = range(this.axes).map((axis) => this.waves(carried, axis, place));
    return {
      primitive: [...carried, ...waves.flatMap(({ middle, spread }) => [middle, spread])],
      isReal: and(...waves.map(({ isReal }) => isReal)),
    };
  }
}

type State = Readonly<Record<string, Expr>>;
