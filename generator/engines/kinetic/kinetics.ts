/** A kinetic system on its nodes, from which all its kernels are made. */
import type { Signature } from "../../../runtime/description.js";
import type { Formula } from "../../algebra/formula.js";
import { mul, named, ZERO } from "../../ir/build.js";
import { load, Row } from "../../ir/control.js";
import type { Expr } from "../../ir/expression.js";
import type { Offset } from "../../numerics/geometry/mesh.js";
import { defaultPoint } from "../probes.js";
import { isOfMomentum, Reader } from "../reader.js";
import { input } from "../state.js";
import type { KineticSystem } from "../system.js";
import { coordinatesOf, type Resolution } from "./coordinates.js";
import { Nodes } from "./nodes.js";
import { type Reduced, Symmetry } from "./symmetry.js";

export type State = Readonly<Record<string, Expr>>;

export class Kinetics {
  readonly nodes: Nodes;
  /** Whether f is a distribution, as far as the default equilibrium tells, rather than a departure from one. */
  readonly isPositive: boolean;
  private whole: Nodes | undefined;

  constructor(
    readonly system: KineticSystem,
    readonly symmetry: Symmetry,
    readonly reduced: Reduced,
    readonly resolution: Resolution,
    private readonly varying: readonly string[],
  ) {
    this.nodes = this.nodesFor(resolution);
    const usual = this.nodes.valuesOf(system.equilibrium, defaultPoint(system));
    this.isPositive = usual.every((value) => value.gte(0)) && usual.some((value) => value.gt(0));
  }

  get populations(): number {
    return this.nodes.all.length;
  }

  nodesFor(resolution: Resolution): Nodes {
    return new Nodes(this.system, coordinatesOf(this.system, this.symmetry, this.reduced, resolution));
  }

  /** Reads formulas in a state, and at the node of a row if there is one. */
  reader(state: State, row?: Row<number>, nodes: Nodes = this.nodes): Reader {
    const f =
      row &&
      named(
        "f",
        load(
          "f",
          row.index((q) => nodes.componentOf(q)),
        ),
      );
    return new Reader(this.system, this.varying, {
      values: { ...state, ...Object.fromEntries(this.reduced.dropped.map((name) => [name, ZERO])), ...(f && { f }) },
      entry: row && ((formula) => nodes.entry(row, formula)),
      integral: (integrand) => this.integral(integrand, state),
    });
  }

  equilibrium(state: State, row: Row<number>, nodes?: Nodes): Expr {
    return named("equilibrium", this.reader(state, row, nodes).value(this.system.equilibrium));
  }

  /** The node's weight times ψ. */
  measure(psi: Formula, state: State, row: Row<number>, nodes: Nodes = this.nodes): Expr {
    return isOfMomentum(psi)
      ? nodes.weight(row, psi)
      : mul(nodes.weight(row), this.reader(state, row, nodes).value(psi));
  }

  /** The state that the user gave for a cell or a boundary. */
  given(signature: Signature, offset?: Offset): State {
    return Object.fromEntries(Object.keys(this.system.state).map((name) => [name, input(signature, name, offset)]));
  }

  /** Over plain dᵈp. An integrand that tells merged nodes apart gets each of them. */
  integral(integrand: Formula, state: State): Expr {
    const isMerged = this.symmetry.isMerged(integrand, this.reduced);
    const nodes = isMerged ? this.nodes : (this.whole ??= new Nodes(this.system, this.nodes.coordinates, true));
    const row = nodes.row();
    return row.sum(this.measure(integrand, state, row, nodes));
  }
}
