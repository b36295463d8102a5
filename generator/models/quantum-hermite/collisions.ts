/**
 * The steps of Eqs. 3.14 and 3.17. Collisions keep density, velocity and energy, so the new equilibrium follows from the
 * transported state and the implicit equation is a weighted mean. With a = h/(h + ε), it holds for every ε from 0 to ∞.
 */
import { range } from "../../algebra/lists.js";
import { parameterIn } from "../../engines/added.js";
import type { Additions } from "../../engines/additions.js";
import { relax, type Relaxation, stiffnessOf } from "../../engines/kinetic/relaxation.js";
import { less, mul, named, parameter, sub } from "../../ir/build.js";
import { demand, type IndexLike, load, store } from "../../ir/control.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { formula } from "../../notation/graph.js";
import { type ExplicitTerm, populationsUnder } from "../../numerics/evolution.js";
import { forwardStep } from "../../numerics/runge-kutta.js";
import { clock, type Stage } from "../../plan/stage.js";
import { type Expansion, hermiteMoments, powersOf } from "./equilibrium.js";
import { momentsOf } from "./modes.js";
import type { HermiteOptions } from "./options.js";

/** Beyond this the equilibrium's tail falls off too slowly to be square-integrable against the weight. */
export function convergent({ centreTemperature }: HermiteOptions, temperature: Expr): Statement {
  const reason = `is not below ${2 * centreTemperature}, twice that of the expansion's centre, so the series diverges; raise options.centreTemperature`;
  return demand(less(temperature, 2 * centreTemperature), "temperature", reason);
}

function match(expansion: Expansion, additions: Additions): Kernel {
  const { options, modes, gas, highest } = expansion;
  const { density, pressure, drift } = momentsOf(options, modes);
  const state = gas.fromMoments(density, pressure, highest);
  const tau = additions.parameters.knudsen
    ? [parameterIn(additions, "knudsen", { density, pressure, temperature: state.temperature })]
    : [];
  const values = [...drift, ...hermiteMoments(expansion.isotropicMoments(state)), ...tau];
  return {
    name: "match",
    purpose: "The drift and the Hermite moments of the equilibrium that has the cell's density, velocity and energy.",
    body: [
      ...state.demands,
      convergent(options, state.temperature),
      ...values.map((value, n) => store("gas", n, value)),
    ],
  };
}

/** Towards the equilibrium that `match` has found. */
function collisions(expansion: Expansion, additions: Additions): Relaxation {
  const { options, modes, highest } = expansion;
  const drift = range(options.velocities).map((axis) => named(`drift${"XYZ"[axis]}`, load("gas", axis)));
  const c = range(highest + 1).map((k) => named(`c${k}`, load("gas", drift.length + k)));
  return {
    tau: additions.parameters.knudsen ? load("gas", drift.length + c.length) : parameter("knudsen"),
    checks: [],
    each: (use) => expansion.expand(c, powersOf(drift), (row, equilibrium) => use(modes.componentOf(row), equilibrium)),
  };
}

export function stepping(expansion: Expansion, terms: readonly ExplicitTerm[], additions: Additions): Stage[] {
  const { options, modes } = expansion;
  const share = options.stepping === "imex1" ? 1 : 0.5;
  const h = mul(share, parameter("dt"));
  const relaxation = collisions(expansion, additions);
  const advance = (name: string, purpose: string, from: string, part: number): Stage[] =>
    forwardStep(populationsUnder(terms, modes.all.length, part, from), name, purpose);

  const matching = match(expansion, additions);
  const first = advance("advance", `The explicit part of a ${share < 1 ? "half " : ""}step.`, "f", share);
  const firstOrder = [...first, clock(share), matching, relax(relaxation, h)];
  if (options.stepping === "imex1") return [clock(0), ...firstOrder];

  const remember = {
    name: "remember",
    purpose: "Keeps the modes and their collision term for the whole step.",
    body: relaxation.each((q, fEq) => [store("start", q, load("f", q)), store("deficit", q, sub(fEq, load("f", q)))]),
  };
  const second = advance(
    "advanceWhole",
    "The explicit part of the whole step, from the half step's fluxes.",
    "start",
    1,
  );
  const whole = (q: IndexLike, fEq: Expr): Expr =>
    formula({
      f: load("f", q),
      fEq,
      a: stiffnessOf(h, relaxation.tau),
      before: load("deficit", q),
    })`f + a (fEq - f + before)`;
  const finish = {
    name: "relaxWhole",
    purpose: "The mean of the collisions at the start and at the end.",
    body: relaxation.each((q, fEq) => [store("f", q, whole(q, fEq))]),
  };
  return [clock(0), matching, remember, ...firstOrder, ...second, matching, finish];
}
