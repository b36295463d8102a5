import { join, relative, resolve, sep } from "node:path";
import { defineConfig } from "vitest/config";

const ROOT = import.meta.dirname;

// Tests name source files, and get what the build made of them. Node runs those as users do, and faster than Vite's copies.
const built = {
  name: "built",
  enforce: "pre",
  resolveId(source, importer) {
    if (!importer || !source.startsWith(".") || !source.endsWith(".js")) return null;
    const path = relative(ROOT, resolve(importer, "..", source));
    return ["api", "bench", "cli", "generator", "runtime", "index.js"].includes(path.split(sep)[0])
      ? join(ROOT, "dist", path)
      : null;
  },
};

// Short files share their modules, so that a derivation, or the engine's work on the generator, serves them all.
const project = (name, include, testTimeout) => ({
  plugins: [built],
  test: {
    name,
    include,
    testTimeout,
    hookTimeout: testTimeout,
    tags: [{ name: "long" }],
    isolate: name === "full",
    server: { deps: { external: [/\/dist\//] } },
    // Deriving makes much garbage that dies young.
    execArgv: ["--max-semi-space-size=64"],
    env: { KINEGEN_SUITE: name },
  },
});

export default defineConfig({
  test: {
    maxWorkers: 2,
    globalSetup: ["test/support/scratch.ts"],
    projects: [
      project("quick", ["test/*.test.ts"], 120_000),
      project("release", ["test/release/*.test.ts"], 600_000),
      project("full", ["test/**/*.test.ts"], 1_800_000),
    ],
  },
});
