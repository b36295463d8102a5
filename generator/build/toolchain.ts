/** The C compiler: `cc`, or the command in the environment variable CC. It is never run through a shell. */
import { execFile } from "node:child_process";
import { promisify } from "node:util";

/** Contraction is the only licence taken with floating point, and it is the same in every lane. */
const FLAGS = [
  "-std=gnu11",
  "-fPIC",
  "-w",
  "-ffp-contract=fast",
  "-fno-math-errno",
  "-fno-trapping-math",
  "-fno-strict-aliasing",
];
const TARGET = process.arch === "x64" ? ["-march=native"] : [];

export class ToolchainError extends Error {
  override readonly name: string = "ToolchainError";
}

export async function runCompiler(options: readonly string[], folder?: string): Promise<string> {
  const [command, ...own] = (process.env.CC?.trim() || "cc").split(/\s+/);
  try {
    return (
      await promisify(execFile)(command, [...FLAGS, ...TARGET, ...own, ...options], { cwd: folder, maxBuffer: 1 << 26 })
    ).stdout;
  } catch (error) {
    const { code, stderr } = error as { code?: unknown; stderr?: string };
    const detail = stderr?.trim().split("\n").slice(0, 3).join("\n") || `status ${String(code)}`;
    throw new ToolchainError(
      code === "ENOENT" ? `there is no C compiler "${command}"` : `the C compiler "${command}" failed: ${detail}`,
    );
  }
}

/** The compiler's predefined macros, which give its version and every feature of the processor that it will use. */
export async function compilerIdentity(): Promise<string> {
  return `${process.env.CC}\n${await runCompiler(["-dM", "-E", "-x", "c", process.platform === "win32" ? "NUL" : "/dev/null"])}`;
}
