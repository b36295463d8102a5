import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

const forbidImports = (files, regex, message) => ({
  files,
  rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
});

/** From the bottom up. A folder may import from its own layer and from those below. */
const LAYERS = [
  ["algebra"],
  ["quadrature", "ir"],
  ["notation"],
  ["plan"],
  ["emit", "numerics"],
  ["models", "exact", "audit", "build"],
  ["package"],
];

export default defineConfig(
  { ignores: ["dist", "results"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    files: ["**/*.ts"],
    ignores: ["test/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  forbidImports(["runtime/*.ts"], "^(?!\\./[^/]+$)", "The runtime core stands alone and runs in a browser."),
  forbidImports(["runtime/node/*.ts"], "^(?!node:|koffi$|\\.\\.?/[^/]+$)", "The runtime never imports the generator."),
  ...LAYERS.flatMap((layer, n) =>
    layer.map((folder) =>
      forbidImports(
        [`generator/${folder}/**/*.ts`],
        `^(\\.\\./)+(${[...LAYERS.slice(n + 1).flat(), "api", "cli", "bench"].join("|")})/`,
        "Imports go down the layers of the generator, which knows nothing of the command line.",
      ),
    ),
  ),
  forbidImports(["generator/*.ts"], "/(api|cli|bench)/", "The generator knows nothing of cases or the command line."),
  forbidImports(["api/**/*.ts", "index.ts"], "/(cli|bench)/", "The library knows nothing of the command line."),
  {
    ...forbidImports(["cli/**/*.ts"], "/bench/", "Only the bench command knows the benchmarks."),
    ignores: ["cli/commands/bench.ts"],
  },
);
