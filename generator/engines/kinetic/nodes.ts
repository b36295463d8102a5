/** The nodes of a system, as the product of its coordinates' rules. A population is f at its node, over any scales of those. */
import { short } from "../../../runtime/errors.js";
import { isNumeral, MOMENTA, numeral, textOf } from "../../algebra/formula-trees.js";
import type { Formula } from "../../algebra/formula.js";
import { range, remember } from "../../algebra/lists.js";
import type { Long } from "../../algebra/long-float.js";
import { FACT_DIGITS, Working } from "../../algebra/long.js";
import { fact, ONE } from "../../ir/build.js";
import { Row } from "../../ir/control.js";
import type { Constant, Expr } from "../../ir/expression.js";
import { long } from "../../notation/longs.js";
import { evaluatorAt, type Point } from "../probes.js";
import { constantOf } from "../reader.js";
import { DERIVED, type KineticSystem } from "../system.js";
import type { Coordinate } from "./coordinates.js";
import type { Line } from "./lines.js";

export class Nodes {
  readonly all: readonly number[];
  /** Over plain dᵈp. */
  readonly weights: readonly Long[];
  private readonly lines: readonly Line[];
  private readonly momenta: readonly Point[];
  private readonly evaluators: readonly ((formula: Formula) => Long)[];
  private readonly tables: Map<Formula, readonly Constant[]> = new Map();

  /**
   * @param isWhole Whether to have every node, also those that symmetry has merged.
   * @param copies How often to count through them.
   */
  constructor(
    private readonly system: KineticSystem,
    readonly coordinates: readonly Coordinate[],
    private readonly isWhole: boolean = false,
    copies: number = 1,
  ) {
    this.lines = coordinates.map((coordinate) => (isWhole ? coordinate.whole : coordinate));
    this.all = range(this.lines.reduce((count, { points }) => count * points.length, copies));
    this.weights = this.all.map((q) =>
      this.lines.map((line, n) => line.weights[this.placeOf(q, n)]).reduce((a, b) => a.times(b)),
    );
    // Each coordinate splits what is left of the momentum into a part along the next axis and a rest.
    const parts = this.lines.map(({ points }, n) => points.map((c) => splitBy(coordinates[n].kind, c)));
    this.momenta = this.all.map((q) => {
      let [components, rest]: [Long[], Long] = [[], new Working(1)];
      parts.forEach((along, n) => {
        const [own, left] = along[this.placeOf(q, n)];
        [components, rest] = [own ? [...components, rest.times(own)] : components, left ? rest.times(left) : rest];
      });
      return Object.fromEntries(
        [...components, rest].slice(0, system.dimensions).map((value, axis) => [MOMENTA[axis], value]),
      );
    });
    this.evaluators = this.momenta.map(evaluatorAt);
  }

  strideOf(coordinate: number, lines: readonly Line[] = this.lines): number {
    const rankOf = (n: number): number => this.coordinates[n].rank ?? n;
    return lines.reduce(
      (stride, { points }, n) => (rankOf(n) < rankOf(coordinate) ? stride * points.length : stride),
      1,
    );
  }

  placeOf(q: number, coordinate: number): number {
    return Math.floor(q / this.strideOf(coordinate)) % this.lines[coordinate].points.length;
  }

  /** The node that differs from this one in its place along one coordinate. */
  moved(q: number, coordinate: number, place: number): number {
    return q + (place - this.placeOf(q, coordinate)) * this.strideOf(coordinate);
  }

  /** The node that a map of a coordinate's whole line turns this one into. */
  mapped(q: number, coordinate: number, image: (k: number) => number): number {
    const { places } = this.coordinates[coordinate];
    return this.moved(q, coordinate, places[image(places.indexOf(this.placeOf(q, coordinate)))]);
  }

  imageOf(q: number, axis: number): number {
    const coordinate = this.coordinates.findIndex(({ images }) => axis in images);
    return this.mapped(q, coordinate, this.coordinates[coordinate].images[axis]);
  }

  /** The component of the solution that holds a node's f. */
  componentOf(q: number): number {
    if (!this.isWhole) return q;
    return this.coordinates.reduce(
      (sum, { places }, n) => sum + places[this.placeOf(q, n)] * this.strideOf(n, this.coordinates),
      0,
    );
  }

  /** f over the population that holds it. */
  scale(row: Row<number>): Expr {
    if (!this.coordinates.some(({ scales }) => scales)) return ONE;
    const factor = (q: number, { scales, places }: Coordinate, n: number): Long | number =>
      scales?.[this.isWhole ? places[this.placeOf(q, n)] : this.placeOf(q, n)] ?? 1;
    return row.constant("node.scale", (q) =>
      constantOf(this.coordinates.reduce((all, one, n) => all.times(factor(q, one, n)), new Working(1))),
    );
  }

  /** The particles that a unit population stands for, as far as one coordinate says. */
  countsOf(coordinate: number): Long[] {
    const { weights, scales } = this.coordinates[coordinate];
    return weights.map((weight, k) => weight.times(scales?.[k] ?? 1));
  }

  /** A formula in the momentum at every node. With a point, it may also be in that point's variables. */
  valuesOf(formula: Formula, point?: Point): Long[] {
    return this.all.map((q) => (point ? evaluatorAt({ ...point, ...this.momenta[q] }) : this.evaluators[q])(formula));
  }

  /** The populations of the weight, at the nodes of one coordinate. */
  densitiesOf(coordinate: number): Long[] {
    const { kind, points, scales } = this.coordinates[coordinate];
    const fallsOff = kind === "component" || kind === "size";
    return points.map((x, k) =>
      (fallsOff ? evaluatorAt({ [MOMENTA[coordinate]]: x })(this.system.weight) : new Working(1)).div(scales?.[k] ?? 1),
    );
  }

  /** A loop over the lines along a coordinate, by their first nodes. */
  linesAlong(coordinate: number): Row<number> {
    return new Row(
      "line",
      this.all.filter((q) => this.placeOf(q, coordinate) === 0),
      true,
    );
  }

  row(): Row<number> {
    return new Row("q", this.all, true);
  }

  entry(row: Row<number>, formula: Formula): Expr {
    const table = remember(this.tables, formula, () => this.constantsOf(formula, this.valuesOf(formula)));
    return row.constant(this.nameOf(formula), (q) => table[q]);
  }

  /** The node's weight, times a formula in its momentum. */
  weight(row: Row<number>, formula: Formula = numeral(1)): Expr {
    const table = this.constantsOf(
      formula,
      this.valuesOf(formula).map((value, q) => value.times(this.weights[q])),
    );
    return row.constant(isNumeral(formula, 1) ? "weights" : `weighted.${this.nameOf(formula)}`, (q) => table[q]);
  }

  private nameOf(formula: Formula): string {
    return `node.${this.system.names.get(formula) ?? (formula.kind === "variable" ? formula.name : "value")}`;
  }

  private constantsOf(formula: Formula, values: readonly Long[]): Constant[] {
    const wrong = values.findIndex((value) => !Number.isFinite(value.toNumber()));
    if (wrong < 0) return values.map(constantOf);
    const at = Object.entries(this.momenta[wrong]).map(([name, value]) => `${name} = ${short(value.toNumber())}`);
    const part = textOf(formula, 40) ?? "a part of a formula";
    return this.system.refuse(
      ["momentum", "nodes"],
      `${part} is ${values[wrong].toNumber()} at the node ${at.join(", ")}`,
    );
  }
}

function splitBy(kind: Coordinate["kind"], c: Long): [own?: Long, rest?: Long] {
  const snapped = (value: Long): Long => (value.e < -FACT_DIGITS ? new Working(0) : value);
  if (kind === "angle") return [snapped(c.cos()), snapped(c.sin())];
  if (kind === "cosine") return [c, long({ c })`sqrt(1 - c^2)`];
  return kind === "size" ? [undefined, c] : [c];
}

export const factsOfRule = ({ option, kind, points, weights }: Coordinate): Constant[] =>
  points.flatMap((point, k) => [
    fact(`${option}.node[${k}]`, `the momentum's ${kind} at node ${k}`, DERIVED, point),
    fact(
      `${option}.weight[${k}]`,
      `its weight, for whole integrands, with those of the nodes that it stands for`,
      DERIVED,
      weights[k],
    ),
  ]);
