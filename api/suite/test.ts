/** Runs the tests of a generated package with Kinegen's own Vitest, and writes nothing into the package. */
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { compilerIdentity, runCompiler, ToolchainError } from "../../generator/build/toolchain.js";
import { render } from "../../generator/emit/templates.js";
import { packagePath } from "../../generator/installation.js";
import { InputError } from "../../runtime/errors.js";

export interface TestOptions {
  /** Hears why the C is left out, or why it does not compile. */
  readonly notify?: (message: string) => void;
}

const SUITE = "solver.test.ts";
const LONGEST_TEST_MILLISECONDS = 600_000;

/** Prints Vitest's report, and tells whether every test passed. */
export async function testPackage(folder: string, { notify = (): void => {} }: TestOptions = {}): Promise<boolean> {
  if (!existsSync(join(folder, SUITE)))
    throw new InputError(`${folder} has no ${SUITE}; \`kinegen generate\` writes a package that does`);
  const [scratch, exitCode] = [mkdtempSync(join(tmpdir(), "kinegen-")), process.exitCode];
  try {
    const [{ library = "", broken }, { startVitest }] = await Promise.all([
      buildLibrary(folder, scratch, notify),
      import("vitest/node"),
    ]);
    const options = {
      ...{
        root: resolve(folder),
        config: false as const,
        watch: false,
        cache: false as const,
        include: ["*.test.ts"],
        reporters: ["verbose"],
      },
      ...{
        testTimeout: LONGEST_TEST_MILLISECONDS,
        setupFiles: [packagePath("dist", "api", "suite", "native.js")],
        env: { KINEGEN_LIBRARY: library },
      },
    };
    const vitest = await startVitest("test", [], options, { cacheDir: scratch, envDir: false, css: { postcss: {} } });
    const modules = vitest.state.getTestModules();
    return (
      !broken &&
      modules.length > 0 &&
      modules.every((module) => module.ok()) &&
      vitest.state.getUnhandledErrors().length === 0
    );
  } finally {
    process.exitCode = exitCode;
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function buildLibrary(
  folder: string,
  scratch: string,
  notify: (message: string) => void,
): Promise<{ library?: string; broken?: boolean }> {
  let hasCompiler = false;
  try {
    hasCompiler = Boolean(await compilerIdentity());
    writeFileSync(join(scratch, "heap.c"), render("heap.c", {}));
    await runCompiler(["-O1", "-shared", "-o", "kernels.so", resolve(folder, "kernels.c"), "heap.c", "-lm"], scratch);
    return { library: join(scratch, "kernels.so") };
  } catch (error) {
    if (!(error instanceof ToolchainError)) throw error;
    notify(`kernels.c is not tested: ${error.message}`);
    return { broken: hasCompiler };
  }
}
