/** Work that leans on long floats, as whole commands, in turns with mpmath and with another build of Kinegen. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../generator/installation.js";
import { InputError } from "../runtime/errors.js";
import { gasFlow } from "./flows.js";
import { type Figure, inScratchFolder, secondsFor } from "./measure.js";

/** A program and its arguments. */
type Command = readonly string[];

interface Contest {
  readonly what: string;
  readonly own: Command;
  readonly rival?: { readonly name: string; readonly command: Command };
  readonly atLeast: number;
}

const ROUNDS = 3;
/** A command is stopped after this long, and not tried again. */
const PATIENCE_SECONDS = 60;

export function rules(): Promise<Figure[]> {
  const baseline = process.env.KINEGEN_BASELINE;
  const mpmath = mpmathName();
  const kinegen = (root: string, words: Command): Command => [
    process.execPath,
    join(root, "dist/cli/main.js"),
    ...words,
  ];
  const rule = (weight: string, points: number, ...flags: string[]): Command => [
    "quadrature",
    weight,
    `--points=${points}`,
    ...flags,
  ];
  const besideBaseline = (what: string, words: Command, atLeast: number, theirs: Command = words): Contest => ({
    what,
    own: kinegen(packagePath(), words),
    rival: baseline ? { name: "the baseline", command: kinegen(baseline, theirs) } : undefined,
    atLeast,
  });
  const besideMpmath = (weight: string): Contest => {
    const program = `from mpmath import mp; mp.dps = 20; print(mp.gauss_quadrature(200, "${weight}"))`;
    return {
      what: `${weight}, 200 nodes, 20 digits`,
      own: kinegen(packagePath(), rule(weight, 200, "--digits=20")),
      rival: mpmath ? { name: mpmath, command: ["python3", "-c", program] } : undefined,
      atLeast: 10,
    };
  };
  const classical = ["legendre", "laguerre", "hermite"];
  return inScratchFolder((folder) => {
    const file = join(folder, "case.yaml");
    const flow = { ...gasFlow({ order: 10 }, [200]), time: { steps: 1 }, output: { plots: false, checkpoints: false } };
    writeFileSync(file, JSON.stringify(flow));
    const contests = [
      ...classical.map(besideMpmath),
      besideBaseline("half-hermite, 240 nodes, 30 digits", rule("half-hermite", 240, "--digits=30"), 10),
      besideBaseline(
        "Jacobi (249, 169) as a formula, 200 nodes",
        rule("(1-x)^249 (1+x)^169", 200, "--support=-1,1"),
        10,
      ),
      ...classical.map((weight) =>
        besideBaseline(`${weight}, 2,000 nodes against 200`, rule(weight, 2000), 1, rule(weight, 200)),
      ),
      besideBaseline("juttner, order 10, cold start", ["run", file, "--force", "--out", join(folder, "out")], 1.5),
      besideBaseline("juttner, order 10, audit", ["audit", "juttner", "--order", "10"], 3),
    ];
    return [
      ...contests.flatMap((contest) => figuresOf(contest, folder)),
      ...(mpmath ? [] : [{ what: "not compared: it needs python3 with mpmath", value: NaN }]),
      ...(baseline ? [] : [{ what: "not compared: KINEGEN_BASELINE names no folder with another build", value: NaN }]),
    ];
  });
}

/** With the integers that it runs on, since gmpy2's are faster than Python's. */
function mpmathName(): string | undefined {
  const program = "import mpmath; print(f'mpmath {mpmath.__version__} on {mpmath.libmp.BACKEND} integers')";
  const { status, stdout } = spawnSync("python3", ["-c", program], { encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

function figuresOf({ what, own, rival, atLeast }: Contest, folder: string): Figure[] {
  const commands = rival ? [own, rival.command] : [own];
  const best = commands.map(() => Infinity);
  for (let round = 0; round < ROUNDS; round++) {
    commands.forEach((command, n) => {
      if (round === 0 || best[n] < PATIENCE_SECONDS) best[n] = Math.min(best[n], secondsOf(command, folder));
    });
  }
  const time = { what: `${what}: seconds`, value: best[0] };
  if (!rival) return [time];
  const stopped = best[1] >= PATIENCE_SECONDS ? ", which was stopped" : "";
  return [time, { what: `  speed over ${rival.name}${stopped}`, value: best[1] / best[0], atLeast }];
}

/** With an empty cache. */
function secondsOf([program, ...words]: Command, folder: string): number {
  const env = { ...process.env, KINEGEN_CACHE: mkdtempSync(join(folder, "cache-")) };
  return secondsFor(() => {
    const { status, stderr, error } = spawnSync(program, words, {
      env,
      timeout: 1000 * PATIENCE_SECONDS,
      killSignal: "SIGKILL",
      encoding: "utf8",
      stdio: ["ignore", "ignore", "pipe"],
    });
    if (status !== 0 && (error as NodeJS.ErrnoException | undefined)?.code !== "ETIMEDOUT")
      throw new InputError(`${words.join(" ")} failed: ${error?.message ?? stderr.trim()}`);
  });
}
