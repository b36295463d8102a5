/** Runs the test file of a generated package in this process, on edited copies of its sources, which is quick. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { expect } from "vitest";
import * as runtime from "../../runtime/index.js";
import * as trials from "../../runtime/testing/index.js";
import { generate } from "../../index.js";
import { newFolder, seeded } from "./tools.js";

const commonJs = (source) =>
  ts.transpileModule(source, { compilerOptions: { target: "es2023", module: "commonjs", removeComments: true } })
    .outputText;

function load(source, modules) {
  const exports = {};
  new Function("exports", "require", source)(exports, (name) => modules[name] ?? createRequire(import.meta.url)(name));
  return exports;
}

const edits = (file, source, pattern, change) =>
  Array.from(source.matchAll(pattern), ({ 0: text, index }) => ({
    line: source.slice(source.lastIndexOf("\n", index) + 1, source.indexOf("\n", index)).trim(),
    within: /\w*/.exec(source.slice(source.lastIndexOf("\nfunction ", index) + 10))[0],
    apply: () => ({ [file]: source.slice(0, index) + change(text) + source.slice(index + text.length) }),
  }));

/** For each kind of mutant, how many were tried, and the lines of those that the suite let through. */
export async function mutate(request, mostOfEachKind) {
  const out = newFolder();
  await generate(request, { out });
  const read = (name) =>
    readFileSync(join(out, `${name}.ts`), "utf8").replace("import.meta.url", JSON.stringify(pathToFileURL(`${out}/`)));
  const original = Object.fromEntries(
    ["constants", "kernels", "solver", "solver.test"].map((name) => [name, commonJs(read(name))]),
  );

  function modulesOf(sources) {
    const modules = { "./runtime/index.js": runtime, "./runtime/testing/index.js": trials };
    for (const name of ["constants", "kernels", "solver"]) modules[`./${name}.js`] = load(sources[name], modules);
    return modules;
  }
  const built = modulesOf(original);

  function passes(changes, wanted = () => true) {
    const tests = [];
    const test = Object.assign((name, body) => wanted(name) && tests.push(body), { runIf: () => () => {} });
    try {
      load(original["solver.test"], {
        ...modulesOf({ ...original, ...changes }),
        "./dist/kernels.js": built["./kernels.js"],
        "./dist/solver.js": built["./solver.js"],
        vitest: { test, expect, describe: (_, body) => body() },
      });
      for (const body of tests) body();
      return true;
    } catch {
      return false;
    }
  }
  expect(passes({})).toBe(true);

  // Doubles stand alone on their lines, or after "=". Tables of whole numbers are not derived.
  const doubles = /(?<=(?:= |^ +))-?(?!0[;,])\d[\d.e+-]*(?=[;,]$)/gm;
  const kinds = {
    "constant, scaled": edits("constants", original.constants, doubles, (text) => text * 1.0001),
    "constant, negated": edits("constants", original.constants, doubles, (text) => -text),
    "sign in a kernel": edits("kernels", original.kernels, /(?<= )[+-](?= )|(?<=[( ])-(?=[\w(])/g, (sign) =>
      sign === "+" ? "-" : "+",
    ),
  };
  const random = seeded(17);
  const tally = (mutants, wanted) => {
    const chosen = mutants.filter(() => random() < mostOfEachKind / mutants.length);
    return {
      tried: chosen.length,
      survivors: chosen.filter(({ apply }) => passes(apply(), wanted)).map(({ within, line }) => `${within}: ${line}`),
    };
  };
  return {
    whole: Object.fromEntries(Object.entries(kinds).map(([kind, mutants]) => [kind, tally(mutants)])),
    /** Without the test that reads the constants themselves. */
    byBehaviour: () => tally(kinds["constant, scaled"], (name) => !name.startsWith("each constant")),
  };
}
