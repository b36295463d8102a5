/** The compilers `cc` and `mpicc`, or the commands in the environment variables CC and MPICC. No shell runs them. */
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

export function runCompiler(options: readonly string[], folder?: string): Promise<string> {
  const [command, ...own] = (process.env.CC?.trim() || "cc").split(/\s+/);
  return run("C compiler", command, [...FLAGS, ...TARGET, ...own, ...options], folder);
}

export function runMpiCompiler(options: readonly string[], folder?: string): Promise<string> {
  const [command, ...own] = (process.env.MPICC?.trim() || "mpicc").split(/\s+/);
  return run("MPI compiler", command, [...own, ...options], folder);
}

async function run(what: string, command: string, words: readonly string[], folder?: string): Promise<string> {
  try {
    return (await promisify(execFile)(command, words, { cwd: folder, maxBuffer: 1 << 26 })).stdout;
  } catch (error) {
    const { code, stderr } = error as { code?: unknown; stderr?: string };
    const detail = stderr?.trim().split("\n").slice(0, 3).join("\n") || `status ${String(code)}`;
    throw new ToolchainError(
      code === "ENOENT" ? `there is no ${what} "${command}"` : `the ${what} "${command}" failed: ${detail}`,
    );
  }
}

/** The compiler's predefined macros, which give its version and every feature of the processor that it will use. */
export async function compilerIdentity(): Promise<string> {
  return `${process.env.CC}\n${await runCompiler(["-dM", "-E", "-x", "c", process.platform === "win32" ? "NUL" : "/dev/null"])}`;
}
