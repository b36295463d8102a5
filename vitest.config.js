import { defineConfig } from "vitest/config";

const project = (name, include, testTimeout) => ({
  test: { name, include, testTimeout, hookTimeout: testTimeout, env: { KINEGEN_SUITE: name } },
});

export default defineConfig({
  test: {
    maxWorkers: 2,
    globalSetup: ["test/support/scratch.ts"],
    projects: [
      project("quick", ["test/*.test.ts"], 120_000),
      project("release", ["test/release/*.test.ts"], 600_000),
      project("full", ["test/*.test.ts", "test/validation/*.test.ts"], 1_800_000),
    ],
  },
});
