/** What any solver gains from a case's formulas: more to observe, a distribution to start from, and one to give. */
import { type Input, integralReduction, type Signature } from "../../runtime/description.js";
import { InputError } from "../../runtime/errors.js";
import { MOMENTA, namesIn, variable } from "../algebra/formula-trees.js";
import type { Formula } from "../algebra/formula.js";
import type { Long } from "../algebra/long-float.js";
import { expr, less, lessEqual, mul, parameter } from "../ir/build.js";
import { demand, forEach, load, reduce, store } from "../ir/control.js";
import type { Statement } from "../ir/expression.js";
import { formula } from "../notation/graph.js";
import { own } from "../numerics/evolution.js";
import { parameterIn, readerIn } from "./added.js";
import type { Additions } from "./additions.js";
import { PhaseSpace, type State } from "./kinetic/phase-space.js";
import { finiteOutputs } from "./reader.js";
import type { Derivation } from "./solver.js";
import { committed, input } from "./state.js";

export interface Measurements {
  readonly outputs: Readonly<Record<string, Formula>>;
  readonly integrals: Readonly<Record<string, Formula>>;
  readonly distribution: boolean;
}

/** @param signature That of the derivation, without the case's outputs. */
export function withCaseKernels(
  derivation: Derivation,
  signature: Signature,
  additions: Additions,
  wanted: Measurements,
  varying: readonly string[],
): Derivation {
  const { observed, phaseSpace } = derivation;
  if (!observed)
    throw new InputError(
      "a model that is written as kernels takes no formulas from a case; put them into its own observe kernel",
    );
  const space = (additions.f ?? additions.readsF) ? phaseSpace?.() : undefined;
  const parameters = Object.fromEntries(
    signature.parameters.map(({ name, field }) => [
      name,
      field && varying.includes(name) ? load(field, 0) : parameter(name),
    ]),
  );
  const state = {
    ...parameters,
    ...Object.fromEntries(signature.outputs.map(({ name }) => [name, expr(observed.values[name])])),
  };
  const reader = readerIn(additions, state, (integrand) => (space as PhaseSpace).integral(integrand, state));
  const outputs = Object.fromEntries(Object.entries(wanted.outputs).map(([name, tree]) => [name, reader.value(tree)]));
  const densities = Object.entries(wanted.integrals).map(([name, tree]) => {
    const value = reader.value(tree);
    return [name, "obstacle" in state ? formula({ value }, state)`obstacle > 0 ? 0 : value` : value] as const;
  });
  const advice = "; guard the formula, as in density > 0 ? ... : 0";
  const more = [
    ...(additions.readsF ? (space?.holding.statements ?? []) : []),
    ...signature.parameters.flatMap((input) => admitted(input, additions, state)),
    ...finiteOutputs(outputs, advice),
    ...finiteOutputs(Object.fromEntries(densities), advice),
    ...Object.values(outputs).map((value, n) => committed(signature.outputs.length + n, value)),
    ...densities.map(([, value], n) => reduce(integralReduction(n), "sum", mul(observed.volume ?? 1, value))),
  ];
  const kernels = derivation.kernels.map((kernel) =>
    kernel.name === "observe" ? { ...kernel, body: [...kernel.body, ...more] } : kernel,
  );
  if (!space) return { ...derivation, kernels };

  const given = {
    ...parameters,
    ...Object.fromEntries(signature.inputs.map(({ name }) => [name, input(signature, name)])),
  };
  if (additions.f)
    kernels.push({
      name: "startFromDistribution",
      purpose: "The solution that stands for the given f.",
      seldom: true,
      body: space.start(additions.f, given),
    });
  if (!wanted.distribution) return { ...derivation, kernels };

  const { nodes, whole, holding } = space;
  const sample = forEach("q", nodes.all, (row) => [store("distribution", own(row), space.distribution(row))], true);
  const doubles = (values: readonly Long[]): number[] => values.map((value) => value.toNumber());
  return {
    ...derivation,
    kernels: [
      ...kernels,
      {
        name: "sampleDistribution",
        purpose: "f at each node.",
        seldom: true,
        body: [...(holding.statements ?? []), sample],
      },
    ],
    fields: { ...derivation.fields, distribution: nodes.all.length },
    distribution: {
      momenta: MOMENTA.slice(0, additions.dimensions).map((name) => doubles(whole.valuesOf(variable(name)))),
      weights: doubles(whole.weights),
      components: whole.all.map((q) => whole.componentOf(q)),
    },
  };
}

/** A parameter that is a formula in the state must keep to its limits too. One in the momentum is left to its model. */
function admitted({ name, above, atLeast }: Input, additions: Additions, state: State): Statement[] {
  const given = additions.parameters[name];
  const least = above ?? atLeast;
  if (!given || least === undefined || namesIn(given).some((word) => MOMENTA.includes(word))) return [];
  const value = parameterIn(additions, name, { E: state.temperature, ...state });
  const reason = `must be ${above === undefined ? "at least" : "above"} ${least}, and its formula is not in this state`;
  return [demand(above === undefined ? lessEqual(least, value) : less(least, value), name, reason)];
}
