import { defineConfig } from "vitest/config";

// Short files share their modules, so that a derivation, or the engine's work on the generator, serves them all.
const project = (name, include, testTimeout) => ({
  test: {
    name,
    include,
    testTimeout,
    hookTimeout: testTimeout,
    isolate: name === "full",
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
