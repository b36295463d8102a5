import { expect, test } from "vitest";
import { resolveRequest } from "../generator/request.js";
import { models } from "../index.js";
import { variantsOf } from "./support/variants.js";

// The type checker cannot see the names in a formula, so each is looked up here.
test.each(models.map((model) => [model.name, model]))(
  "%s derives with every value of its options",
  async (_, model) => {
    const variants = variantsOf(model);
    for (const { name, values } of model.options.filter(({ values }) => Array.isArray(values)))
      expect(new Set(variants.map((options) => options[name])), name).toEqual(new Set(values));
    for (const options of variants) {
      const { kernels } = await model.derive(resolveRequest({ model, options }).options);
      expect(kernels.map(({ name }) => name)).toEqual(expect.arrayContaining(["initialise", "observe"]));
    }
  },
);
