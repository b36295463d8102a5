import { expect, test } from "vitest";
import { BUDGETS } from "../../generator/emit/kernel.js";
import { countOperations } from "../../generator/ir/count.js";
import { factsOf } from "../../generator/ir/facts.js";
import { schedule } from "../../generator/ir/schedule.js";
import { simplify } from "../../generator/ir/simplify.js";
import { resolveRequest } from "../../generator/request.js";
import { models } from "../../index.js";
import { digestOf, variantsOf } from "../support/variants.js";

const inWords = ({ kind, actions, ...rest }) =>
  [
    kind,
    ...Object.entries(rest)
      .flatMap(([key, value]) => (value === undefined ? [] : `${key}=${value}`))
      .sort(),
  ]
    .concat(actions ? `(${actions.map(inWords).join(", ")})` : [])
    .join(" ")
    .replaceAll("kernel=", "");

// A change that should only move code shows no difference here. `npm run regenerate` records one that is meant.
test.each(models.map((model) => [model.name, model]))("%s computes what is recorded", async (name, model) => {
  const lines = [];
  const steps = [];
  const ids = new Set();
  for (const given of variantsOf(model, true)) {
    const { options, signature } = resolveRequest({ model, options: given });
    const { kernels: stepping, extras, facts, step } = await model.derive(options);
    const kernels = [...stepping, ...(extras?.kernels ?? [])];
    const records = kernels.map((kernel) => {
      const simplified = simplify(kernel, { unrollBudget: kernel.seldom ? 0 : BUDGETS.unroll, varying: [] });
      return `  ${kernel.name} ${countOperations(schedule(simplified)).arithmetic} ${digestOf(simplified)}`;
    });
    const settings = Object.entries(given).map((setting) => setting.join("="));
    lines.push(settings.join(" "), ...records.sort());
    steps.push(`  ${signature.ghosts} ghosts: ${step.map(inWords).join(", ")}`);
    for (const { id } of factsOf(kernels, facts)) ids.add(id);
  }
  lines.push(
    "facts",
    ...(
      [...ids]
        .sort()
        .join(" ")
        .match(/\S.{0,110}(?= |$)/g) ?? []
    ).map((line) => `  ${line}`),
    "",
  );
  await expect([...lines, "steps", ...new Set(steps), ""].join("\n")).toMatchFileSnapshot(
    `../fixtures/frozen/${name}.txt`,
  );
});
