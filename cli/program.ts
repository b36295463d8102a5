/** The commands and their flags. Each command loads its own code, so that none pays for the libraries of another. */
import { Command, CommanderError, InvalidArgumentError } from "commander";
import { VERSION } from "../generator/installation.js";
import type { AuditFlags } from "./commands/audit.js";
import type { ConvergeFlags } from "./commands/converge.js";
import type { GenerateFlags } from "./commands/generate.js";
import type { InitFlags } from "./commands/init.js";
import type { PlotFlags } from "./commands/plot.js";
import type { QuadratureFlags } from "./commands/quadrature.js";
import type { RunFlags } from "./commands/run.js";
import type { SweepFlags } from "./commands/sweep.js";
import { BAD_INPUT, complaintOf, FAILED } from "./complaint.js";
import { tuneEngineFor } from "./engine.js";

const repeated = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

function whole(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

/** As in 90m, 1.5h or, as batch systems write it, 1-12:00:00. A plain number is in seconds. */
function duration(text: string): number {
  const [, amount, unit] = /^(\d+\.?\d*) ?(s|m|min|h|d|)$/.exec(text) ?? [];
  if (Number(amount) > 0) return Number(amount) * ({ m: 60, h: 3600, d: 86_400 }[unit[0]] ?? 1);
  const [, days = 0, ...clock] = /^(?:(\d+)-)?(\d+):(\d\d):(\d\d)$/.exec(text) ?? [];
  const seconds = clock.reduce((sum, part) => 60 * sum + Number(part), 0) + 86_400 * Number(days);
  if (seconds > 0) return seconds;
  throw new InvalidArgumentError("It must be a time above 0, such as 30s, 90m, 1.5h or 11:50:00.");
}

const program = new Command("kinegen")
  .description("A symbolic-to-numeric compiler for kinetic theory")
  .version(VERSION)
  .exitOverride()
  .hook("preAction", (_, command) => {
    if (["run", "audit", "generate"].includes(command.name())) tuneEngineFor("generating");
  });

program
  .command("models")
  .description("list the models, or one model's options, parameters and fields")
  .argument("[model]", "a name, or the path of a model file")
  .action(async (name?: string) => (await import("./commands/models.js")).modelsCommand(name));

/** A command that takes a request for a solver. */
function solverCommand(name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument("<model>", "a name, or the path of a model file")
    .option("--order <n>", "short for --set order=N", whole)
    .option("--set <option=value>", "set an option; may be repeated", repeated)
    .option("--varying <parameter>", "let a parameter depend on position and time; may be repeated", repeated);
}

solverCommand("generate", "write a solver as a package that stands alone, with its audit and its tests")
  .requiredOption("--out <dir>", "the package's folder")
  .option("--force", "replace files that differ")
  .action(async (model: string, flags: GenerateFlags) =>
    (await import("./commands/generate.js")).generateCommand(model, flags),
  );

solverCommand("audit", "list every derived number, check it, and judge claims about it")
  .option("--digits <d>", "significant digits (default: 40)", whole)
  .option("--format <format>", "text, json, latex or html", "text")
  .option("--against <claims>", "a YAML, JSON or CSV file that gives decimals or formulas for the ids of facts")
  .action(async (model: string, flags: AuditFlags) => (await import("./commands/audit.js")).auditCommand(model, flags));

program
  .command("test")
  .description("run the tests of a generated package")
  .argument("<dir>")
  .action(async (folder: string) => {
    const { testPackage } = await import("../api/suite/test.js");
    if (!(await testPackage(folder, { notify: console.error }))) process.exitCode = FAILED;
  });

program
  .command("quadrature")
  .description("print a Gauss, Radau, Lobatto or Kronrod rule")
  .argument(
    "<weight>",
    "hermite, half-hermite, legendre, jacobi, laguerre, fermi-dirac, bose-einstein, juttner-energy, juttner-momentum, or a formula in x",
  )
  .requiredOption("--points <n>", "the number of nodes; a Kronrod rule has 2n + 1", whole)
  .option("--rule <kind>", "gauss, radau, lobatto or kronrod", "gauss")
  .option("--end <end>", "the end that is a node of a Radau rule: low or high (default: the first finite one)")
  .option("--set <name=value>", "set a parameter of the weight; may be repeated", repeated)
  .option("--support <a,b>", "a formula's interval, such as 0,inf; kinks may be listed between the ends")
  .option("--digits <d>", "significant digits (default: 17)", whole)
  .option("--scaled", "divide each weight by the weight function at its node")
  .option("--format <format>", "text, json or csv", "text")
  .action(async (weight: string, flags: QuadratureFlags) =>
    (await import("./commands/quadrature.js")).quadratureCommand(weight, flags),
  );

program
  .command("init")
  .description("copy an example case to edit, with its model file if it has one, or list the examples")
  .argument("[example]")
  .option("--out <path>", "a .yaml file, or a folder (default: this one)")
  .option("--force", "replace a file that differs")
  .action(async (name: string | undefined, flags: InitFlags) =>
    (await import("./commands/init.js")).initCommand(name, flags),
  );

/** A command that runs a case. */
function caseCommand(name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument("<case>", "a YAML or JSON file")
    .option("--set <key=value>", "change the case, as in grid.x.cells=800; may be repeated", repeated)
    .option("--backend <name>", "auto, typescript, wasm or native", "auto")
    .option("--threads <n>", "worker threads, in each rank under MPI (default: all cores)", whole)
    .option("--out <dir>", "the folder for results (default: a new one in results/)")
    .option("--force", "replace earlier results");
}

caseCommand("run", "generate a case's solver, run it, and write data and plots")
  .option("--resume", "go on from the newest checkpoint")
  .option("--wall-time <time>", "write a checkpoint and stop after this long, as in 90m or 11:50:00", duration)
  .option("--dry-run", "check the case and estimate its memory and time, but write no results")
  .option("--no-mpi", "run alone, although mpirun or srun has started several processes")
  .action(async (path: string, flags: RunFlags) => (await import("./commands/run.js")).runCommand(path, flags));

caseCommand("converge", "run a case with one setting after another, and weigh their errors against their costs")
  .requiredOption("--vary <key=values>", "as in options.order=2..8 or cells=50,100,200; several go in step", repeated)
  .option("--tolerance <error>", "name the cheapest setting within this", Number)
  .option("--field <output>", "an output to measure; may be repeated", repeated)
  .option("--against <reference>", "such as inviscid (default: the case's exact solution, or else the last run)")
  .action(async (path: string, flags: ConvergeFlags) =>
    (await import("./commands/converge.js")).convergeCommand(path, flags),
  );

caseCommand("sweep", "run a case with every combination of the values in its sweep, and tabulate and plot the results")
  .option("--resume", "go on with an earlier sweep in the folder, as it does anyway")
  .option("--wall-time <time>", "write a checkpoint and stop after this long", duration)
  .action(async (path: string, flags: SweepFlags) => (await import("./commands/sweep.js")).sweepCommand(path, flags));

program
  .command("plot")
  .description("draw the results of a run as SVG and PNG")
  .argument("<dir>")
  .option("--field <output>", "draw only this output, or speed; may be repeated", repeated)
  .option(
    "--cut <axis=value>",
    "the line of the profiles, or the plane of a solid, as in y=0.5; may be repeated",
    repeated,
  )
  .option("--limits <name=low,high>", "of a coordinate, t or a field, as in x=0,2; may be repeated", repeated)
  .option("--log <output>", "draw it on a logarithmic scale; may be repeated", repeated)
  .option("--streamlines", "on every map, and not only on that of the speed")
  .option("--out <dir>", "the folder for the pictures (default: that of the results)")
  .action(async (folder: string, flags: PlotFlags) => (await import("./commands/plot.js")).plotCommand(folder, flags));

program
  .command("bench")
  .description("measure speed and memory")
  .argument("[name]", "one benchmark; all of them if left out")
  .action(async (name?: string) => (await import("./commands/bench.js")).benchCommand(name));

/** Carries out a command line, and sets the status of the process. */
export async function interpret([command, first, ...rest]: readonly string[]): Promise<void> {
  // A weight such as -log(x) would be taken for an option, unless a space comes first.
  const isWeight = command === "quadrature" && /^-(?!-|h$)/.test(first);
  const words = [command, isWeight ? ` ${first}` : first, ...rest].filter((word) => word !== undefined);
  try {
    await program.parseAsync(words, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
    else {
      const { text, status } = complaintOf(error);
      console.error(`kinegen: ${text}`);
      process.exitCode = status;
    }
  }
}
