/** A kinetic system on its nodes, from which all its kernels are made. */
import type { Signature } from "../../../runtime/description.js";
import { named } from "../../ir/build.js";
import { Row } from "../../ir/control.js";
import type { Expr } from "../../ir/expression.js";
import type { Offset } from "../../numerics/geometry/mesh.js";
import { defaultPoint } from "../probes.js";
import { input } from "../state.js";
import type { KineticSystem } from "../system.js";
import { coordinatesOf, type Resolution } from "./coordinates.js";
import { Nodes } from "./nodes.js";
import { PhaseSpace, type State } from "./phase-space.js";
import { type Reduced, Symmetry } from "./symmetry.js";

export class Kinetics extends PhaseSpace {
  /** Whether f is a distribution, as far as the default equilibrium tells, rather than a departure from one. */
  readonly isPositive: boolean;

  constructor(
    system: KineticSystem,
    symmetry: Symmetry,
    reduced: Reduced,
    readonly resolution: Resolution,
    varying: readonly string[],
  ) {
    super(
      system,
      symmetry,
      reduced,
      new Nodes(system, coordinatesOf(system, symmetry, reduced, resolution)),
      {},
      varying,
    );
    const usual = this.nodes.valuesOf(system.equilibrium, defaultPoint(system));
    this.isPositive = usual.every((value) => value.gte(0)) && usual.some((value) => value.gt(0));
  }

  get populations(): number {
    return this.nodes.all.length;
  }

  nodesFor(resolution: Resolution): Nodes {
    return new Nodes(this.system, coordinatesOf(this.system, this.symmetry, this.reduced, resolution));
  }

  equilibrium(state: State, row: Row<number>, nodes?: Nodes): Expr {
    return named("equilibrium", this.reader(state, row, nodes).value(this.system.equilibrium));
  }

  /** The state that the user gave for a cell or a boundary. */
  given(signature: Signature, offset?: Offset): State {
    return Object.fromEntries(Object.keys(this.system.state).map((name) => [name, input(signature, name, offset)]));
  }

  protected override get mayBeNegative(): boolean {
    return !this.isPositive;
  }
}
