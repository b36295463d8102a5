import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

const forbidImports = (files, regex, message) => ({
  files,
  rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
});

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
  forbidImports(["generator/**/*.ts"], "/(cli|bench)/", "The generator knows nothing of the command line."),
);
