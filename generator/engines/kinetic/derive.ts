/** The solver of any kinetic system: fifth-order transport and its force, stepped explicitly, and implicit collisions. */
import type { Signature } from "../../../runtime/description.js";
import { AXIS_NAMES } from "../../../runtime/slab.js";
import { combined, derivative, MOMENTA, numeral, rewriter, variable } from "../../algebra/formula-trees.js";
import type { Formula } from "../../algebra/formula.js";
import { range } from "../../algebra/lists.js";
import { abs, fact, max, parameter, ZERO } from "../../ir/build.js";
import { demand, forEach, store } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { equations, formula } from "../../notation/graph.js";
import { own } from "../../numerics/evolution.js";
import { widthAlong } from "../../numerics/geometry/mesh.js";
import { imex, THIRD_ORDER } from "../../numerics/imex.js";
import { pace } from "../../numerics/pace.js";
import { RECONSTRUCTIONS } from "../../numerics/reconstruction.js";
import { clock } from "../../plan/stage.js";
import { defaultPoint, dependentColumn, equilibrated, evaluatorAt } from "../probes.js";
import { finiteOutputs } from "../reader.js";
import { assemble, type Derivation, type Observed } from "../solver.js";
import { DERIVED } from "../system.js";
import { driftOf, forceIsFinite, STABLE_DRIFT } from "./drift.js";
import { gaugesOf } from "./gauges.js";
import type { Kinetics } from "./kinetics.js";
import { Matching } from "./matching.js";
import { factsOfRule } from "./nodes.js";
import type { State } from "./phase-space.js";
import { totalsOf } from "./properties.js";
import { streamsAt, transport } from "./transport.js";
import { endsOf } from "./walls.js";

/** Without a grid a step is at most this share, times the cfl, of the time that has passed. So every rate is followed while it acts. */
const GROWTH = 0.04;
/** A rate above this is taken for an infinite one, which needs no following. */
const INSTANT = 1e20;
/** In the sizes of momentum that most particles have. */
const FAR_OUT = 1e4;

export function deriveKinetic(kinetics: Kinetics, signature: Signature): Derivation {
  const { system, nodes, populations } = kinetics;
  checkJacobians(kinetics);
  const matching = new Matching(kinetics);
  const speeds = system.velocity
    .slice(0, system.axes)
    .map((part, axis) =>
      nodes
        .valuesOf(part)
        .map((value, q) =>
          fact(`node[${q}].v${AXIS_NAMES[axis]}`, `dE/dp${AXIS_NAMES[axis]} at node ${q}`, DERIVED, value),
        ),
    );
  if (speeds.flat().some(({ value }) => !value.isFinite()))
    system.refuse(["momentum", "energy"], "the energy has no finite slope at one of the nodes");
  const streams = streamsAt(nodes.all.map((q) => speeds.map((along) => along[q])));
  const drift = driftOf(kinetics, kinetics.isPositive);
  const terms = [
    ...(system.axes > 0 ? [transport(streams, RECONSTRUCTIONS.weno5)] : []),
    ...(drift ? [drift.term] : []),
  ];
  const { facts, step } = imex(THIRD_ORDER, populations, terms, (h) => matching.relax(h));

  const fastest = speeds.map((along) => along.reduce((most, { value }) => Math.max(most, value.abs().toNumber()), 0));
  const rate = formula({ fastest, dx: range(system.axes).map(widthAlong), drift: drift?.rate ?? 0, STABLE_DRIFT })`
    sum(fastest[a] / dx[a]) + drift / STABLE_DRIFT`;

  const given = kinetics.given(signature);
  const checks = (state: State): Statement[] => soundness(kinetics, state);
  return assemble(signature, {
    facts: [...nodes.coordinates.flatMap(factsOfRule), ...speeds.flat(), ...facts],
    components: matching.components,
    initial: [
      ...checks(given),
      forEach("q", nodes.all, (row) => [store("f", own(row), kinetics.equilibrium(given, row))], true),
      ...matching.guesses.flat().map(([name, component]) => store("f", component, given[name])),
    ],
    observed: observe(kinetics, matching),
    phaseSpace: () => kinetics,
    boundaries: system.axes > 0 ? endsOf(kinetics, signature, streams, checks) : {},
    step: [
      clock(0),
      pace(
        signature,
        rate,
        drift ? [forceIsFinite(drift.rate)] : [],
        system.axes > 0 ? undefined : followingRate(kinetics, matching),
      ),
      ...step,
    ],
  });
}

function followingRate({ reduced }: Kinetics, matching: Matching): Expr {
  const rates = reduced.terms.map((_, k) => formula({ nu: matching.meanRate(k), INSTANT })`nu < INSTANT ? nu : 0`);
  return formula({ t: parameter("time"), start: parameter("start"), fastest: max(...rates, 1), GROWTH })`
    1 / (GROWTH (t - start + 1 / fastest))`;
}

/** What an equilibrium must meet, as far as that of the default state does. */
function soundness(kinetics: Kinetics, state: State): Statement[] {
  const { system, symmetry, nodes, isPositive } = kinetics;
  const point = defaultPoint(system);
  const farOut = MOMENTA.slice(0, system.dimensions).flatMap((name) =>
    [1, -1].map((sign) =>
      rewriter((part) =>
        part.kind === "variable" && MOMENTA.includes(part.name)
          ? numeral(part.name === name ? sign * FAR_OUT * symmetry.size : 0)
          : undefined,
      )(system.equilibrium),
    ),
  );
  const fallsOff = isPositive && farOut.every((part) => evaluatorAt(point)(part).abs().lt(1e-100));
  const row = nodes.row();
  const reader = kinetics.reader(state);
  const sums = equations({
    row,
    w: nodes.weight(row),
    g: kinetics.equilibrium(state, row),
    tail: max(...farOut.map((part) => abs(reader.value(part)))),
  })`
    size       = row.sum(w abs(g))
    isNumber   = isFinite(size)
    isPositive = row.sum(w g) > 0.96 size   # a truncated expansion may dip below 0
    fallsOff   = tail <= 1e-3 row.largest(abs(g))`;
  const [first] = Object.keys(system.state);
  const blame = (holds: Expr, reason: string): Statement =>
    demand(holds, Object.keys(system.state).length === 1 ? first : "state", `gives an equilibrium that ${reason}`);
  return [
    blame(sums.isNumber, "is not finite at every node"),
    ...(fallsOff ? [blame(sums.fallsOff, "does not fall off with the momentum")] : []),
    ...(isPositive ? [blame(sums.isPositive, "is negative, or 0 at every node")] : []),
  ];
}

function observe(kinetics: Kinetics, matching: Matching): Observed {
  const { system, symmetry, reduced } = kinetics;
  const state = matching.reported();
  const reader = kinetics.reader(state);
  const outputs = Object.fromEntries(
    Object.entries(system.outputs).map(([name, formula]) => [name, reader.value(formula)]),
  );
  const amountOf = (psi: Formula): Expr => kinetics.integral(combined("*", psi, variable("f")), state);
  // What a merged axis reverses adds up to 0.
  const totals = Object.entries(totalsOf(system, symmetry)).map(([name, psi]) => [
    name,
    reduced.terms[0].conserves.includes(psi) ? amountOf(psi) : ZERO,
  ]);
  return {
    checks: [
      ...matching.checks(),
      ...finiteOutputs(
        outputs,
        "; f can be 0 or just below it far out, so guard a logarithm as in f > 1e-300 ? f * log(f) : 0",
      ),
    ],
    values: {
      ...Object.fromEntries(Object.keys(system.state).map((name) => [name, reader.value(variable(name))])),
      ...outputs,
    },
    totals: Object.fromEntries(totals),
    gauges: gaugesOf(kinetics, state),
  };
}

/** Each term's conditions must settle its free variables, at least at the default state. */
function checkJacobians({ system, reduced, nodes }: Kinetics): void {
  const weights = nodes.weights.map((weight) => weight.toNumber());
  for (const { free, conserves, fixed, path } of reduced.terms) {
    const usual = defaultPoint(system);
    const point = {
      ...usual,
      ...Object.fromEntries(Object.entries(fixed).map(([name, value]) => [name, evaluatorAt(usual)(value)])),
    };
    const doubles = (formula: Formula): number[] => nodes.valuesOf(formula, point).map((value) => value.toNumber());
    if (!doubles(system.equilibrium).every(Number.isFinite))
      system.refuse(["equilibrium"], "the equilibrium is not finite at every node in the default state");
    const [rows, columns] = [conserves.map(doubles), free.map((name) => doubles(derivative(system.equilibrium, name)))];
    const sums = (of: (value: number) => number): number[][] =>
      rows.map((psi) => columns.map((slope) => weights.reduce((all, w, q) => all + of(w * psi[q] * slope[q]), 0)));
    const column = dependentColumn(
      equilibrated(
        sums((value) => value),
        sums(Math.abs),
      ),
    );
    if (column >= 0) {
      const others = column > 0 ? ` in a way that ${free.slice(0, column).join(" and ")} could not` : "";
      system.refuse(
        [...path, "conserves"],
        `the Jacobian is singular in the default state: on these nodes, ${free[column]} changes none of what is conserved${others}`,
      );
    }
  }
}
