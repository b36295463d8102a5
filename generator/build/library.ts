/** A shared library in the making. The C compiler works on some kernels while the next are still being generated. */
import { rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { printC } from "../emit/c.js";
import { render } from "../emit/templates.js";
import type { CompiledKernel, Unit } from "../emit/unit.js";
import { termsIn } from "../ir/program.js";
import { runCompiler } from "./toolchain.js";

/** Up to so many terms, a kernel takes the compiler less time than its own start does, so such kernels share a file. */
const SHORT = 500;
/** A file takes only so many of them, so that every core has work. */
const MOST_IN_A_FILE = 6;
/** Above so many, it is straight code that has been simplified already. `-O2` would take half as long again, and gain nothing. */
const LONG = 4000;

interface Source {
  readonly name: string;
  readonly text: string;
  readonly flags: readonly string[];
}

const sizeOf = ({ layout }: CompiledKernel): number =>
  layout.procedures.reduce((size, { body }) => size + termsIn(body).length, 0);

/** In a shared file, a routine would no longer be inlined, and a kernel that fetches would narrow the vectors of all. */
const canShare = (kernel: CompiledKernel): boolean =>
  !kernel.seldom &&
  kernel.layout.procedures.length === 1 &&
  !termsIn(kernel.layout.program.body).some(({ kind }) => kind === "fetch");

function optimisationOf(kernel: CompiledKernel, isLong: boolean): string[] {
  if (kernel.seldom) return [isLong ? "-Og" : "-O1"];
  // The second flag keeps products fused with sums.
  return isLong ? ["-O1", "-fexpensive-optimizations"] : ["-O2"];
}

export class Library {
  private readonly seen: Set<CompiledKernel> = new Set();
  private readonly short: CompiledKernel[] = [];
  private readonly names: string[] = [];
  /** Shortest first. */
  private readonly waiting: Source[] = [];
  private readonly compilers: Promise<void>[] = [];
  private busy: number = 0;
  private failure: unknown;

  /** It goes in front of the first kernels. */
  private preface: string = render("heap.c", {});

  constructor(private readonly folder: string) {}

  /** Starts on the kernels that it has not seen. */
  async add(unit: Unit): Promise<void> {
    for (const kernel of unit.kernels.filter((one) => !this.seen.has(one))) {
      this.seen.add(kernel);
      if (kernel.seldom) this.queueShort(unit);
      const size = sizeOf(kernel);
      if (size <= SHORT && canShare(kernel)) this.short.push(kernel);
      else this.queueUnit({ ...unit, kernels: [kernel] }, optimisationOf(kernel, size > LONG));
      if (this.short.length === MOST_IN_A_FILE) this.queueShort(unit);
    }
    await this.start();
  }

  /** Returns the name of the file. */
  async link(unit: Unit): Promise<string> {
    await this.add(unit);
    this.queueShort(unit);
    await this.start();
    await this.settle();
    if (this.failure) throw this.failure;
    await runCompiler(["-shared", "-o", "kernels.so", ...this.names.map((name) => `${name}.o`), "-lm"], this.folder);
    for (const name of this.names) for (const ending of ["c", "o"]) rmSync(join(this.folder, `${name}.${ending}`));
    return "kernels.so";
  }

  /** Waits until no compiler writes into the folder any more. */
  async settle(): Promise<void> {
    await Promise.all(this.compilers);
  }

  private queueShort(unit: Unit): void {
    if (this.short.length > 0) this.queueUnit({ ...unit, kernels: this.short.splice(0) }, ["-O2"]);
  }

  private queueUnit(unit: Unit, flags: readonly string[]): void {
    const text = this.preface + printC(unit);
    this.preface = "";
    const name = `unit${this.names.length}`;
    this.names.push(name);
    this.waiting.push({ name, text, flags: [...flags, ...(unit.unfused ? ["-ffp-contract=off"] : [])] });
    this.waiting.sort((a, b) => a.text.length - b.text.length);
  }

  private async start(): Promise<void> {
    // A compiler that has ended is noticed only between two turns of the event loop.
    await setImmediate();
    while (!this.failure && this.busy < availableParallelism() && this.waiting.length > 0)
      this.compilers.push(this.work());
  }

  private async work(): Promise<void> {
    this.busy++;
    try {
      for (let source = this.waiting.pop(); source; source = this.waiting.pop()) {
        writeFileSync(join(this.folder, `${source.name}.c`), source.text);
        await runCompiler([...source.flags, "-c", `${source.name}.c`], this.folder);
      }
    } catch (error) {
      this.failure ??= error;
    }
    this.busy--;
  }
}
