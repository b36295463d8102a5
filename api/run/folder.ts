/** The folder that a run writes to. Kinegen touches only the names that are its own. */
import { copyFileSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { join, parse } from "node:path";
import { checkDestination } from "../../generator/package/destination.js";
import { InputError } from "../../runtime/errors.js";
import { FILES } from "../../runtime/node/march.js";
import { isLocked } from "./lock.js";

export const SUMMARY = "summary.json";
export const referenceFile = (name: string): string => `reference-${name}.csv`;

/** What a resumed run goes on writing to. */
const LOGS: readonly string[] = [FILES.history, FILES.residuals, FILES.probes, FILES.series];
const FOLDERS: readonly string[] = [FILES.snapshots, FILES.checkpoints];
const FINISHED =
  /^(summary\.json|reference-[a-z0-9-]+\.csv|(profiles|history|walls|settling|probes|integrals|distribution|(map|close|series)-\w+)\.(svg|png))$/;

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

/** Makes earlier/1, earlier/2 or the like, for files that would be replaced although nobody has asked for that. */
export function newShelf(folder: string): string {
  let n = 1;
  while (existsSync(join(folder, "earlier", String(n)))) n++;
  mkdirSync(join(folder, "earlier", String(n)), { recursive: true });
  return join(folder, "earlier", String(n));
}

/** Makes way for a run. Unless forced, one that resumes shelves what it will write anew, with any edits of the user's. */
export function clearResults(folder: string, resuming: boolean, force: boolean): void {
  const files = resultsIn(folder).filter((name) => !FOLDERS.includes(name));
  const shelf = resuming && !force && files.length > 0 ? newShelf(folder) : undefined;
  for (const name of files) {
    const [path, goesOn] = [join(folder, name), resuming && LOGS.includes(name)];
    if (shelf) (goesOn ? copyFileSync : renameSync)(path, join(shelf, name));
    else if (!goesOn) rmSync(path);
  }
  for (const path of FOLDERS.map((name) => join(folder, name)).filter((own) => !resuming && existsSync(own))) {
    if (!statSync(path).isDirectory()) rmSync(path);
    else
      for (const file of readdirSync(path))
        if (/^\d+\.(vt[is]|npz|json|f64)(\.part)?$/.test(file)) rmSync(join(path, file));
  }
}

/** results/NAME, or results/NAME-2 and so on: the first that is free, or else the last that is in use. */
export function defaultFolder(caseFile: string, free: boolean): string {
  const numbered = (n: number): string => join("results", `${parse(caseFile).name}${n > 1 ? `-${n}` : ""}`);
  let n = 1;
  while (resultsIn(numbered(n)).length > 0 || isLocked(numbered(n))) n++;
  return numbered(free ? n : Math.max(1, n - 1));
}
