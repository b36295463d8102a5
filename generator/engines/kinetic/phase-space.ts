/** Formulas in the momentum and in f, on the nodes of any kinetic model. */
import type { Formula } from "../../algebra/formula.js";
import { mul, named, ZERO } from "../../ir/build.js";
import { demand, forEach, type IndexLike, load, Row, store } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { equations } from "../../notation/graph.js";
import { own } from "../../numerics/evolution.js";
import { isOfMomentum, Reader } from "../reader.js";
import type { KineticSystem } from "../system.js";
import type { Coordinate } from "./coordinates.js";
import { Nodes } from "./nodes.js";
import { type Reduced, Symmetry } from "./symmetry.js";

export type State = Readonly<Record<string, Expr>>;

/** How a model's populations hold f, if not simply one for each node. */
export interface Holding {
  /** The solution has so many distributions on the same nodes, one after another, and a force moves each. */
  readonly copies?: number;
  /** The values of the place, and of whatever else belongs to the cell. */
  readonly cell?: State;
  /** Turns a formula in Cartesian momenta into one in those of the nodes. */
  inFrame?(formula: Formula): Formula;
  /** What must run before `read`. */
  readonly statements?: readonly Statement[];
  /** f at a node, before the coordinates' own scales. */
  read?(component: IndexLike): Expr;
  /** Stores the solution that stands for an f, which it may sample on any nodes. */
  write?(f: (row: Row<number>, nodes: Nodes) => Expr): Statement[];
}

export class PhaseSpace {
  private unmerged: Nodes | undefined;

  constructor(
    readonly system: KineticSystem,
    readonly symmetry: Symmetry,
    readonly reduced: Reduced,
    readonly nodes: Nodes,
    readonly holding: Holding = {},
    private readonly varying: readonly string[] = [],
  ) {}

  /** With the nodes that symmetry has merged. */
  get whole(): Nodes {
    return (this.unmerged ??= new Nodes(this.system, this.nodes.coordinates, true));
  }

  distribution(row: Row<number>, nodes: Nodes = this.nodes): Expr {
    const component = row.index((q) => nodes.componentOf(q));
    return named("f", mul(nodes.scale(row), this.holding.read?.(component) ?? load("f", component)));
  }

  /** Reads formulas in a state, and at the node of a row if there is one. */
  reader(state: State, row?: Row<number>, nodes: Nodes = this.nodes): Reader {
    const dropped = Object.fromEntries(this.reduced.dropped.map((name) => [name, ZERO]));
    return new Reader(this.system, this.varying, {
      values: { ...this.holding.cell, ...(row && { f: this.distribution(row, nodes) }), ...state, ...dropped },
      entry: row && ((formula) => nodes.entry(row, formula)),
      integral: (integrand) => this.integral(integrand, state),
    });
  }

  /** The node's weight times ψ. */
  measure(psi: Formula, state: State, row: Row<number>, nodes: Nodes = this.nodes): Expr {
    return isOfMomentum(psi)
      ? nodes.weight(row, psi)
      : mul(nodes.weight(row), this.reader(state, row, nodes).value(psi));
  }

  /** Over plain dᵈp. An integrand that tells merged nodes apart gets each of them. */
  integral(cartesian: Formula, state: State): Expr {
    const integrand = this.holding.inFrame?.(cartesian) ?? cartesian;
    const nodes = this.symmetry.isMerged(integrand, this.reduced) ? this.nodes : this.whole;
    const row = nodes.row();
    return row.sum(this.measure(integrand, state, row, nodes));
  }

  /** Makes a formula the solution. */
  start(cartesian: Formula, state: State): Statement[] {
    const { nodes, holding } = this;
    const given = holding.inFrame?.(cartesian) ?? cartesian;
    const f = (row: Row<number>, at: Nodes): Expr => this.reader(state, row, at).value(given);
    const all = nodes.row();
    const sums = equations({ all, f: f(all, nodes) })`
      isNumber   = isFinite(all.sum(f))
      isPositive = all.largest(-f) <= 0`;
    return [
      demand(sums.isNumber, "f", "is not a finite number at every node"),
      ...(this.mayBeNegative ? [] : [demand(sums.isPositive, "f", "is negative at a node")]),
      ...(holding.write?.(f) ?? [forEach("q", nodes.all, (row) => [store("f", own(row), f(row, nodes))], true)]),
    ];
  }

  /** Whether f is a departure from a distribution. */
  protected get mayBeNegative(): boolean {
    return false;
  }
}

/** That of a built-in model. */
export function phaseSpaceOf(
  system: KineticSystem,
  coordinates: readonly Coordinate[],
  velocities: number,
  holding: Holding,
): PhaseSpace {
  const reduced = { velocities, dropped: [], terms: [], isAxial: system.dimensions - velocities > 1 };
  return new PhaseSpace(system, new Symmetry(system), reduced, new Nodes(system, coordinates), holding);
}
