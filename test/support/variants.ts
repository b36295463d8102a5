import { createHash } from "node:crypto";
import { remember } from "../../generator/algebra/lists.js";
import { operandsOf, childrenOf } from "../../generator/ir/walk.js";
import { resolveRequest } from "../../generator/request.js";
import { InputError } from "../../index.js";
import { seeded } from "./tools.js";

/** Small values for the options that have no list of their own. */
const SAMPLES = {
  juttner: { order: [2], mass: [0, 1], axes: [0, 1, 2, 3], velocities: [1, 2, 3] },
  graphene: { order: [2, 3] },
  "quantum-hermite": { order: [3], centreUx: [0, 0.3], axes: [0, 1, 2, 3], velocities: [1, 2, 3] },
  "semiclassical-bgk": { points: [6] },
  "uehling-uhlenbeck": { kernel: ["gn", "1"] },
  "quantum-euler": { map: ["none", "cylinder"] },
  "spin-boltzmann": { modes: [4, 6], angles: [2, 4], radii: [2] },
  vielbein: { map: ["none", "polar"], ruleX: ["HH(2;3)", "H(3;4)"], ruleY: ["H(2;3)", "HH(2;3)"] },
  rarefied: { levels: [2], points: [6, 7], map: ["none", "cylinder"] },
  "relativistic-mixture": { species: [1, 3] },
  ultrarelativistic: { reach: [1, 2], points: [2] },
};
const DRAWS = 3000;

function isValid(model, options) {
  try {
    return Boolean(resolveRequest({ model, options }));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** A few sets of options, among which every value occurs, or every pair of values, that the model takes at all. */
export function variantsOf(model, pairs = false) {
  const random = seeded(7);
  const choices = model.options.flatMap(({ name, values }) => {
    const some = SAMPLES[model.name]?.[name] ?? (Array.isArray(values) && values);
    return some ? [[name, some]] : [];
  });
  const draw = () =>
    Object.fromEntries(choices.map(([name, some]) => [name, some[Math.floor(random() * some.length)]]));
  const drawn = new Map(Array.from({ length: DRAWS }, draw).map((options) => [JSON.stringify(options), options]));
  const featuresOf = (options) => {
    const settings = Object.entries(options).map((setting) => setting.join("="));
    return pairs ? settings.flatMap((a, n) => settings.slice(n).map((b) => `${a} ${b}`)) : settings;
  };
  let left = [...drawn.values()]
    .filter((options) => isValid(model, options))
    .map((options) => ({ options, features: featuresOf(options) }));
  const chosen = [];
  while (left.length > 0) {
    const best = left.reduce((a, b) => (b.features.length > a.features.length ? b : a));
    chosen.push(best.options);
    left = left
      .map(({ options, features }) => ({ options, features: features.filter((one) => !best.features.includes(one)) }))
      .filter(({ features }) => features.length > 0);
  }
  return chosen;
}

const hashOf = (...parts) => createHash("md5").update(JSON.stringify(parts)).digest("hex").slice(0, 12);

/**
 * A digest of what a simplified kernel computes, bit for bit. It is blind to names, to the order of commuting operands and
 * to where a sign is carried, none of which changes a result.
 */
export function digestOf({ body }) {
  const known = new Map();
  const indexOf = ({ base, terms }) => [base, terms.map(({ values }) => values)];
  const accessOf = ({ field, component, offset }) => [field, indexOf(component), offset.map(indexOf)];
  const numbersOf = (table) => table.entries.map(({ value }) => value.toNumber());
  const signedOf = (node) =>
    remember(known, node, () => {
      if (node.kind === "constant") return [node.value.isNegative() ? -1 : 1, hashOf(node.value.abs().toNumber())];
      const parts = childrenOf(node).map(signedOf);
      const [[s, a] = [], [t, b] = []] = parts;
      const [lowest, highest] = a < b ? [a, b] : [b, a];
      if (node.operator === "neg") return [-s, a];
      if (node.operator === "mul") return [s * t, hashOf("mul", lowest, highest)];
      if (node.operator === "div") return [s * t, hashOf("div", a, b)];
      if (node.operator === "add" || node.operator === "sub") {
        const second = node.operator === "add" ? t : -t;
        return [a < b ? s : second, hashOf("add", lowest, highest, s * second)];
      }
      const own = {
        variable: () => node.scope.name,
        parameter: () => node.name,
        load: () => accessOf(node.access),
        entry: () => numbersOf(node.table),
        lookup: () => numbersOf(node.table),
        sumOver: () => node.counter.count,
        outcome: () => [node.iteration.scope.count, operandsOf(node.iteration).length],
        returned: () => node.call.routine.outputs.map(signedOf),
      }[node.kind]?.();
      const { kind, operator, field, index, largest, value } = node;
      return [
        1,
        hashOf(kind, operator, field, index, largest, value, own, node.kind === "variable" && node.name, parts),
      ];
    });
  const statementOf = ({ kind, access, value, field, reason, name, counter, body: inner }) =>
    inner
      ? [counter.count, inner.map(statementOf)]
      : [kind, access && accessOf(access), signedOf(value), field, reason, name];
  return hashOf(body.map(statementOf));
}
