import { format } from "prettier";
import { expect, test } from "vitest";
import { caseSchema, modelSchema } from "../api/case/schema.js";
import { compile } from "../generator/compile.js";
import { emitModules } from "../generator/emit/project.js";
import { printTypeScript } from "../generator/emit/typescript.js";
import { solverModules } from "../generator/package/sources.js";
import { resolveRequest } from "../generator/request.js";

test.each([
  ["juttner-order-2", { model: "juttner", options: { order: 2, axes: 1, transport: "upwind" } }],
  ["graphene", { model: "graphene", options: { obstacles: false } }],
  ["d2q9", { model: "hermite-lattice" }],
])("generated/%s is up to date; `npm run regenerate` rewrites it", async (folder, request) => {
  const compilation = await compile(resolveRequest(request), true);
  const modules = await solverModules(compilation, printTypeScript(compilation.unit), "../../runtime/index.js");
  for (const [name, text] of Object.entries(emitModules(modules).sources))
    await expect(text).toMatchFileSnapshot(`../generated/${folder}/${name}`);
});

test.each([
  ["case", caseSchema],
  ["model", modelSchema],
])("generated/%s.schema.json is up to date", async (name, schema) => {
  const text = await format(JSON.stringify(schema()), { parser: "json", printWidth: 160 });
  await expect(text).toMatchFileSnapshot(`../generated/${name}.schema.json`);
});
