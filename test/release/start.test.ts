import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { modelFile } from "../support/model-files.js";
import { BACKENDS, kinegen, caseFile, MAIN, newFile, newFolder, node } from "../support/tools.js";

test.each(BACKENDS)(
  "on %s, only a cold start that emits TypeScript loads ts-morph, and a case without units never loads mathjs",
  (backend) => {
    const spy = `
    import { appendFileSync } from "node:fs";
    export function resolve(specifier, context, next) {
      appendFileSync("imports.txt", specifier + "\\n");
      return next(specifier, context);
    }`;
    const hooks = JSON.stringify(pathToFileURL(newFile("spy.mjs", spy)));
    const preload = newFile(
      "preload.mjs",
      `import { writeFileSync } from "node:fs"; import { createRequire, register } from "node:module"; register(${hooks});
    process.on("exit", () => writeFileSync("required.txt", Object.keys(createRequire(import.meta.url).cache).join()));`,
    );
    const file = caseFile({ model: "graphene", grid: { x: { cells: 4 }, y: { cells: 4 } }, time: { steps: 1 } });
    const env = { KINEGEN_CACHE: newFolder() };
    const loadsIt = () => {
      const cwd = newFolder();
      const words = ["--import", preload, MAIN, "run", file, "--backend", backend, "--threads", "1", "--out", "out"];
      expect(node(words, { cwd, env }).status).toBe(0);
      expect(readFileSync(join(cwd, "required.txt"), "utf8")).toSatisfy(
        (paths) => paths.includes("yaml") && !paths.includes("mathjs"),
      );
      return readFileSync(join(cwd, "imports.txt"), "utf8").split("\n").includes("ts-morph");
    };
    expect({ cold: loadsIt(), warm: loadsIt() }).toEqual({ cold: backend === "typescript", warm: false });
  },
);

test("a model file starts warm the second time", () => {
  const file = caseFile({ model: modelFile("taub-mathews"), grid: { x: { cells: 8 } }, time: { steps: 1 } });
  const env = { KINEGEN_CACHE: newFolder() };
  const generates = () => kinegen(["run", file, "--backend", "wasm"], { env }).stderr.includes("generating");
  expect([generates(), generates()]).toEqual([true, false]);
});
