/**
 * A force F = A + B ξ in Hermite modes. By parts, mode α gains ∫ f (F·∂/∂v + ∂/∂v·F) He_α/√α!, and both ∂/∂ξ and ξ only step to
 * neighbouring degrees. So the term is exact, and needs no mode beyond the order.
 */
import { derivative, MOMENTA } from "../../algebra/formula-trees.js";
import type { Formula } from "../../algebra/formula.js";
import { range } from "../../algebra/lists.js";
import { readerIn } from "../../engines/added.js";
import type { Additions } from "../../engines/additions.js";
import type { Drift } from "../../engines/kinetic/drift.js";
import { ratesIn } from "../../engines/kinetic/forces.js";
import { div, exact, isZero, mul, named, sqrt, sum, ZERO } from "../../ir/build.js";
import { load, Row, store } from "../../ir/control.js";
import type { Expr } from "../../ir/expression.js";
import { formula } from "../../notation/graph.js";
import { ladder } from "./basis.js";
import { Expansion } from "./equilibrium.js";
import type { Mode } from "./modes.js";
import { centreOf } from "./options.js";

export function forceOn({ options, modes }: Expansion, additions: Additions): Drift {
  const { velocities, centreTemperature, order } = options;
  const axes = range(velocities);
  const atCentre = readerIn(
    additions,
    Object.fromEntries(MOMENTA.map((name, axis) => [name, exact(centreOf(options)[axis])])),
  );
  const force = additions.force as readonly Formula[];
  const A = axes.map((a) => named(`force${"XYZ"[a]}`, div(atCentre.value(force[a]), sqrt(centreTemperature))));
  const B = axes.map((a) => axes.map((b) => atCentre.value(derivative(force[a], MOMENTA[b]))));

  const row = new Row("mode", modes.all, modes.rolled);
  /** The mode that some steps lead to, times the rungs of the ladder on the way. */
  const after = (...steps: readonly (readonly [axis: number, step: number])[]): Expr => {
    const walk = (start: Mode): { position: number; rungs: number[] } => {
      let mode = start;
      const rungs = steps.map(([axis, step]) =>
        Math.max(mode[axis], (mode = mode.with(axis, mode[axis] + step))[axis]),
      );
      return { position: modes.positionOf(mode), rungs };
    };
    const rungs = steps.map((_, n) =>
      row.constant("rung", (mode) => {
        const { position, rungs: own } = walk(mode);
        return position < 0 || own.some((rung) => rung < 1) ? ZERO : ladder(own[n]);
      }),
    );
    return mul(
      ...rungs,
      load(
        "f",
        row.index((mode) => Math.max(0, walk(mode).position)),
      ),
    );
  };
  const terms = axes.flatMap((a) => [
    mul(A[a], after([a, -1])),
    mul(B[a][a], after()),
    ...axes.flatMap((b) => (isZero(B[a][b]) ? [] : [1, -1].map((step) => mul(B[a][b], after([a, -1], [b, step]))))),
  ]);
  const kernel = {
    name: "push",
    purpose: "What the force adds to each mode.",
    planes: row.counter,
    body: [store("pushed", modes.componentOf(row), sum(terms))],
  };
  const rate = formula({ A, B: B.flat(), order })`sqrt(order) sum(abs(A[i])) + order sum(abs(B[j]))`;
  return { term: ratesIn("pushed", [kernel]), rate };
}
