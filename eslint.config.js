import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import typescript from "typescript-eslint";

const forbidImports = (files, regex, message) => ({
  files,
  rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
});

/** Folders and files of the generator, from the bottom up. Each may import from its own layer and from those below. */
const LAYERS = [
  ["algebra", "text"],
  ["quadrature", "ir"],
  ["notation"],
  ["plan"],
  ["emit", "numerics"],
  ["engines"],
  ["exact"],
  ["audit"],
  ["models"],
  ["request.js", "compile.js", "build", "load.js", "audit.js", "longer-audit.js", "authoring.js"],
  ["package"],
];
const ABOVE_GENERATOR = ["api", "cli", "bench"];

export default defineConfig(
  { ignores: ["dist", "results"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    files: ["**/*.ts"],
    ignores: ["test/**"],
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/resolver-next": [createNodeResolver({ extensionAlias: { ".js": [".ts", ".js"] } })],
    },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "import-x/no-cycle": ["error", { ignoreExternal: true, includeTypes: true }],
    },
  },
  forbidImports(["runtime/*.ts"], "^(?!\\./[^/]+$)", "The runtime core stands alone and runs in a browser."),
  forbidImports(
    ["runtime/testing/*.ts"],
    "^(?!\\.\\.?/[^/]+$)",
    "Trials are copied into packages with the core alone.",
  ),
  forbidImports(["runtime/node/*.ts"], "^(?!node:|koffi$|\\.\\.?/[^/]+$)", "The runtime never imports the generator."),
  forbidImports(["generator/*.ts"], `/(${ABOVE_GENERATOR.join("|")})/`, "The generator lies below the library."),
  ...LAYERS.map((layer, n) =>
    forbidImports(
      layer.map((name) => `generator/${name.endsWith(".js") ? name.replace(/js$/, "ts") : `${name}/**/*.ts`}`),
      `^(\\.\\./)+(${[...LAYERS.slice(n + 1).flat(), ...ABOVE_GENERATOR].join("|")})(/|$)`,
      "Imports go down the layers of the generator, which knows nothing of cases or the command line.",
    ),
  ),
  forbidImports(["api/**/*.ts", "index.ts"], "/(cli|bench)/", "The library knows nothing of the command line."),
  {
    ...forbidImports(["cli/**/*.ts"], "/bench/", "Only the bench command knows the benchmarks."),
    ignores: ["cli/commands/bench.ts"],
  },
);
