/** The folder that a run writes to. Kinegen touches only the names that are its own. */
import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { join, parse } from "node:path";
import { checkDestination } from "../../generator/package/destination.js";
import { InputError } from "../../runtime/errors.js";
import { FILES } from "../../runtime/node/march.js";

export const SUMMARY = "summary.json";
export const referenceFile = (name: string): string => `reference-${name}.csv`;

/** What a resumed run goes on writing to. */
const GROWING: readonly string[] = [FILES.history, FILES.residuals, FILES.series, FILES.snapshots, FILES.checkpoints];
const FINISHED =
  /^(summary\.json|reference-[a-z0-9-]+\.csv|(profiles|history|walls|settling|(map|close)-\w+)\.(svg|png))$/;

function resultsIn(folder: string): string[] {
  const own: readonly string[] = Object.values(FILES);
  return existsSync(folder) ? readdirSync(folder).filter((name) => own.includes(name) || FINISHED.test(name)) : [];
}

export function checkFolder(folder: string, mayReplace: boolean): void {
  checkDestination(folder);
  const [taken] = resultsIn(folder);
  if (taken === undefined || mayReplace) return;
  throw new InputError(
    `${folder} already holds results (${taken}); choose another --out, or pass --force to replace them or --resume to go on`,
  );
}

export function clearResults(folder: string, resuming: boolean): void {
  for (const name of resultsIn(folder).filter((entry) => !(resuming && GROWING.includes(entry)))) {
    const path = join(folder, name);
    const inner = statSync(path).isDirectory()
      ? readdirSync(path).filter((file) => /^\d+\.(vt[is]|json|f64)(\.part)?$/.test(file))
      : [""];
    for (const file of inner) rmSync(join(path, file));
  }
}

/** results/NAME, or results/NAME-2 and so on: the first that is free, or else the last that is in use. */
export function defaultFolder(caseFile: string, free: boolean): string {
  const numbered = (n: number): string => join("results", `${parse(caseFile).name}${n > 1 ? `-${n}` : ""}`);
  let n = 1;
  while (resultsIn(numbered(n)).length > 0) n++;
  return numbered(free ? n : Math.max(1, n - 1));
}
