/**
 * Implicit-explicit Runge-Kutta steps for df/dt = E(f) + I(f), with a stiff I that acts within each cell. The schemes
 * are those of Ascher, Ruuth and Spiteri (1997). Their last stage is the new solution, so any stiffness is damped.
 *
 * A stage solves f = f* + h I(f) in place. I itself is never evaluated, which would magnify rounding by 1/τ: its share
 * in later stages comes from f - f*. Each update pushes what it knows into one register per stage still to come.
 */
import { range } from "../algebra/lists.js";
import { Rational } from "../algebra/rational.js";
import { fact, mul, named, parameter } from "../ir/build.js";
import { load, Row, store } from "../ir/control.js";
import type { Constant, Expr, Kernel } from "../ir/expression.js";
import { formula } from "../notation/graph.js";
import { clock, type Stage } from "../plan/stage.js";
import { type ExplicitTerm, own, rateOf } from "./evolution.js";

/** Row j says how stage j + 1 is made from the stages before it. `implicit` leaves out its zero first column. */
export interface Tableau {
  readonly source: string;
  readonly denominator: number;
  readonly explicit: readonly (readonly number[])[];
  readonly implicit: readonly (readonly number[])[];
}

export const FIRST_ORDER: Tableau = {
  source: "Ascher, Ruuth and Spiteri 1997, Sec. 2.1",
  denominator: 1,
  explicit: [[1]],
  implicit: [[1]],
};

export const THIRD_ORDER: Tableau = {
  source: "Ascher, Ruuth and Spiteri 1997, Sec. 2.8",
  denominator: 36,
  explicit: [[18], [22, 2], [30, -30, 18], [9, 63, 27, -63]],
  implicit: [[18], [6, 18], [-18, 18, 18], [54, -54, 18, 18]],
};

/** @param relax The kernel that solves f = f* + h I(f) for the field `f`. */
export function imex(
  tableau: Tableau,
  populations: number,
  terms: readonly ExplicitTerm[],
  relax: (h: Expr) => Kernel,
): { facts: Constant[]; step: Stage[] } {
  const stages = range(tableau.explicit.length);
  const [e, a] = (["explicit", "implicit"] as const).map((part) =>
    tableau[part].map((entries, j) =>
      entries.map((entry, i): Constant =>
        fact(
          `imex.${part}[${j}][${i}]`,
          `entry ${i} of row ${j} of the ${part} tableau`,
          tableau.source,
          Rational.of(entry, tableau.denominator),
        ),
      ),
    ),
  );
  const register = (stage: number): string => `stage${stage + 1}`;
  const relaxation = relax(named("h", mul(a[0][0], parameter("dt"))));

  const updates = stages.map((s): Kernel => {
    const row = new Row("q", range(populations));
    const q = own(row);
    const f = named("population", load("f", q));
    const [rate, dt] = [rateOf(terms, row), parameter("dt")];
    const gathered = (j: number): Expr =>
      s === 0
        ? formula({ f, e, j, dt, rate })`f + e[j][0] dt rate`
        : formula({ f, a, e, j, s, dt, rate, earlier: s - 1, pushed: load(register(j), q) })`
            pushed + a[j][earlier] / a[0][0] * f + e[j][s] dt rate`;
    const start = named("start", gathered(s));
    const pushes = (j: number): Expr => formula({ a, j, s, start })`${gathered(j)} - a[j][s] / a[0][0] * start`;
    const later = stages.slice(s + 1).map((j) => store(register(j), q, pushes(j)));
    const purpose = `The explicit part of Runge-Kutta stage ${s + 1}, and its share in the stages to come.`;
    return { name: `advance${s + 1}`, purpose, planes: row.counter, body: [store("f", q, start), ...later] };
  });

  const timeOf = (s: number): number => tableau.explicit[s].reduce((x, y) => x + y) / tableau.denominator;
  return {
    facts: [...e, ...a].flat(),
    step: [
      clock(0),
      ...stages.flatMap((s) => [...terms.flatMap((term) => term.stages), updates[s], clock(timeOf(s)), relaxation]),
    ],
  };
}
