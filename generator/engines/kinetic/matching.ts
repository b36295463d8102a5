/**
 * The implicit step of any number of terms ν_k (g_k - f), each with an equilibrium g_k in a state of its own. With a_k = h ν_k and
 * s_k = a_k/(1 + Σ a), it makes f into f + Σ s_k (g_k - f), to which term k adds the flow
 *
 *   s_k (g_k - f) + Σ_l a_k s_l (g_k - g_l).
 *
 * The states are those for which each flow carries nothing that its term conserves. The solution keeps them after its populations, as
 * the next step's guess. Newton's last step is made in the change of f itself, so what is conserved is kept to rounding.
 *
 * Transport may leave a nearly empty cell with moments that no equilibrium has. That cell skips its collisions, and is counted.
 */
import { combined, isNumeral, numeral, treeOf, variable } from "../../algebra/formula-trees.js";
import type { Formula } from "../../algebra/formula.js";
import { range } from "../../algebra/lists.js";
import { sumOfProducts } from "../../algebra/long-float.js";
import {
  abs,
  add,
  div,
  expr,
  isFinite,
  less,
  mul,
  named,
  neg,
  ONE,
  type Operand,
  select,
  sub,
  sum,
  withPartials,
} from "../../ir/build.js";
import { demand, forEach, load, reduce, Row, store } from "../../ir/control.js";
import { chained, differentiate } from "../../ir/differentiate.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { formula, vector } from "../../notation/graph.js";
import { approach } from "../../numerics/approach.js";
import { own } from "../../numerics/evolution.js";
import { constantOf, isNodal } from "../reader.js";
import type { KineticSystem } from "../system.js";
import type { Kinetics } from "./kinetics.js";
import type { State } from "./phase-space.js";
import { termsConserving } from "./properties.js";
import type { Reduced } from "./symmetry.js";

type FreeTerm = Reduced["terms"][number];

/** What is left of an equilibrium's error after the last step is about the square of these. */
const TOLERANCES = { step: 1e-4, report: 1e-9 };
/** Parameters of a rate stay within these, so that at 0 and at infinity it keeps its shape in the momentum. */
const [LEAST, MOST] = [numeral(1e-40), numeral(1e40)];
/** Enough for a cell that grows a millionfold in a step. One that has no equilibrium takes all of them. */
const MOST_ROUNDS = 250;
const TINY = 1e-290;

function limited(formula: Formula, parameters: KineticSystem["parameters"], depth: number = 12): Formula {
  const parts = { v: formula, LEAST, MOST };
  if (isNumeral(formula, Infinity)) return MOST;
  if (formula.kind === "variable" && Object.hasOwn(parameters, formula.name))
    return treeOf("abs(v) < LEAST ? LEAST : min(v, MOST)", parts);
  if (formula.kind !== "apply" || depth === 0) return formula;
  const positions = { "+": [0, 1], "*": [0, 1], "/": [0, 1], pow: [0], sqrt: [0], if: [1, 2] }[
    formula.operator as string
  ];
  return {
    ...formula,
    operands: formula.operands.map((part, n) => (positions?.includes(n) ? limited(part, parameters, depth - 1) : part)),
  };
}

export class Matching {
  /** The guesses for the free variables of every term, by their names in emitted code. */
  readonly guesses: readonly (readonly (readonly [name: string, component: number])[])[];
  private readonly terms: readonly FreeTerm[];
  /** The mean rates and the sizes of all moments share one loop. */
  private readonly sizing: Row<number>;

  constructor(private readonly kinetics: Kinetics) {
    const { reduced, system } = kinetics;
    this.terms = reduced.terms.map((term) => ({ ...term, rate: limited(term.rate, system.parameters) }));
    this.sizing = kinetics.nodes.row();
    let component = kinetics.populations;
    this.guesses = this.terms.map(({ free }) => free.map((name) => [name, component++] as const));
  }

  get components(): number {
    return this.kinetics.populations + this.guesses.flat().length;
  }

  /** Over the nodes, with the shares that the weight gives them. */
  meanRate(k: number): Expr {
    const [{ nodes, system }, row] = [this.kinetics, this.sizing];
    const rate = this.rate(k, this.guessed(k), row);
    if (!isNodal(this.terms[k].rate)) return rate;
    const whole = sumOfProducts(nodes.weights, nodes.valuesOf(system.weight));
    return named("meanRate", div(row.sum(mul(nodes.weight(row, system.weight), rate)), constantOf(whole)));
  }

  /** Refuses populations that are no numbers, and rates below 0. */
  checks(): Statement[] {
    const rates = this.terms.map((_, k) => {
      const row = this.kinetics.nodes.row();
      const rate = this.rate(k, this.guessed(k), row);
      const lowest = isNodal(this.terms[k].rate) ? neg(row.largest(neg(rate))) : rate;
      return demand(less(0, lowest), "rate", `of collision term ${k + 1} is below 0, or no number`);
    });
    return [this.isNumber(), ...rates];
  }

  /** The state of the first term for f as it is, or else the last that it had. */
  reported(): State {
    const { root, converged } = approach("matching", {
      start: this.start(1),
      tolerance: TOLERANCES.report,
      residuals: (unknowns) => {
        const [row, [state]] = [this.kinetics.nodes.row(), this.statesOf(unknowns, 1)];
        const shape = isNodal(this.terms[0].rate) ? mul(this.rate(0, state, row), div(1, this.meanRate(0))) : ONE;
        const flow = mul(shape, sub(this.kinetics.equilibrium(state, row), load("f", own(row))));
        return this.terms[0].conserves.map((psi) => this.moment(0, psi, state, row, flow));
      },
    });
    return this.statesOf(
      Object.values(this.start(1)).map((guess, j) => select(converged, root[j], guess)),
      1,
    )[0];
  }

  relax(h: Expr): Kernel {
    const { point, step, root, converged } = approach("matching", {
      start: this.start(),
      tolerance: TOLERANCES.step,
      mostRounds: MOST_ROUNDS,
      residuals: (unknowns) => this.imbalances(this.statesOf(unknowns), h),
    });
    const progress = withPartials(0, []);
    const states = this.statesOf(point.map((value, j) => withPartials(value, [{ of: progress, slope: neg(step[j]) }])));
    const update = (row: Row<number>): Statement[] => {
      const change = this.flows(states, row, h)(range(states.length));
      const whole = select(converged, add(change, differentiate([change], progress)[0]), 0);
      return [store("f", own(row), add(load("f", own(row)), whole))];
    };
    return {
      name: "relax",
      purpose: "One implicit step of all collision terms, in place.",
      manyStreams: true,
      body: [
        this.isNumber(),
        reduce("unmatched", "sum", select(converged, 0, 1)),
        forEach("q", this.kinetics.nodes.all, update, true),
        ...this.guesses
          .flat()
          .map(([, component], j) => store("f", component, select(converged, root[j], load("f", component)))),
      ],
    };
  }

  private start(count: number = this.terms.length): Record<string, Expr> {
    const entries = this.guesses
      .slice(0, count)
      .flatMap((guesses, k) =>
        guesses.map(([name, component]) => [k > 0 ? `${name}.${k + 1}` : name, load("f", component)]),
      );
    return Object.fromEntries(entries);
  }

  private guessed(k: number): State {
    return this.statesOf(Object.values(this.start()))[k];
  }

  private statesOf(unknowns: readonly Expr[], count: number = this.terms.length): State[] {
    const reader = this.kinetics.reader({});
    return this.terms
      .slice(0, count)
      .map(({ fixed }, k) =>
        Object.fromEntries([
          ...Object.entries(fixed).map(([name, formula]) => [name, reader.value(formula)]),
          ...this.guesses[k].map(([name, component]) => [name, unknowns[component - this.kinetics.populations]]),
        ]),
      );
  }

  /** Just above 0 where it vanishes, so that the state still means something. */
  private rate(k: number, state: State, row: Row<number>, h: Operand = 1): Expr {
    const scaled = combined("*", variable("#h"), this.terms[k].rate);
    return named("rate", add(this.kinetics.reader({ ...state, "#h": expr(h) }, row).value(scaled), 1e-150));
  }

  /** The sum of the flows of some terms. Those between two of them cancel, and are left out, since they may be huge. */
  private flows(states: readonly State[], row: Row<number>, h: Expr): (members: readonly number[]) => Expr {
    const a = states.map((state, k) => this.rate(k, state, row, h));
    const g = states.map((state) => this.kinetics.equilibrium(state, row));
    const s = vector({ a })`a[i] (1 / (1 + sum(a)))`;
    const scope = { a, g, s, f: load("f", own(row)) };
    return (members) => {
      const others = range(states.length).filter((l) => !members.includes(l));
      const between = (k: number): Expr[] => others.map((l) => formula(scope, { k, l })`a[k] s[l] (g[k] - g[l])`);
      const flow = named("flow", sum(members.flatMap((k) => [formula(scope, { k })`s[k] (g[k] - f)`, ...between(k)])));
      return chained([flow], [...a, ...g])[0];
    };
  }

  /**
   * If two stiff terms conserve one quantity, their two conditions say the same but for rounding. So one condition is on the sum of
   * their flows, and the other on the difference of the flows over their mean rates. Each is scaled to be of order 1.
   */
  private imbalances(states: readonly State[], h: Expr): Expr[] {
    const [{ kinetics, terms }, row] = [this, this.kinetics.nodes.row()];
    const flowOf = this.flows(states, row, h);
    const means = terms.map((_, k) => mul(h, this.meanRate(k)));
    const joint = (members: readonly number[]): Expr => {
      // A single rate that is the same at all nodes drops out.
      if (terms.length === 1 && !isNodal(terms[0].rate))
        return sub(kinetics.equilibrium(states[0], row), load("f", own(row)));
      return flowOf(members);
    };
    const scaleOf = (members: readonly number[]): Expr => {
      if (terms.length === 1 && !isNodal(terms[0].rate)) return ONE;
      const [own, others] = [true, false].map((isMember) => means.filter((_, k) => members.includes(k) === isMember));
      return formula({ own, others })`1 / sum(own) + 1 / (1 + sum(others))`;
    };
    return terms.flatMap(({ conserves }, k) =>
      conserves.map((psi) => {
        const members = termsConserving(kinetics.system, kinetics.symmetry, psi, k);
        if (members[0] === k) return mul(scaleOf(members), this.moment(k, psi, states[k], row, joint(members)));
        const [own, first] = [k, members[0]].map((n) => mul(flowOf([n]), div(1, means[n])));
        return this.moment(k, psi, states[k], row, sub(own, first));
      }),
    );
  }

  /** Over the size of that moment of f. */
  private moment(k: number, psi: Formula, state: State, row: Row<number>, flow: Expr): Expr {
    return mul(row.sum(mul(this.kinetics.measure(psi, state, row), flow)), div(1, add(this.sizeOf(psi, k), TINY)));
  }

  private sizeOf(psi: Formula, k: number): Expr {
    const { kinetics, sizing } = this;
    return sizing.sum(
      mul(kinetics.measure(combined("abs", psi), this.guessed(k), sizing), abs(load("f", own(sizing)))),
    );
  }

  private isNumber(): Statement {
    return demand(
      isFinite(this.sizeOf(this.terms[0].conserves[0] ?? numeral(1), 0)),
      "f",
      "is not finite; lower time.cfl, or raise the number of nodes",
    );
  }
}
