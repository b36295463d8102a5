/**
 * Built solvers, one folder for each key. A folder is filled under another name and then renamed, so runs that share
 * the cache see all of an entry or none of it. An entry whose checksum fails is built again.
 */
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { memoised } from "../algebra/lists.js";
import { packagePath } from "../installation.js";

const SEAL = "sha256";

export function digest(parts: readonly (string | Uint8Array)[]): string {
  return parts.reduce((hash, part) => hash.update(part).update("\0"), createHash("sha256")).digest("hex");
}

function contentsOf(folder: string, wanted: (name: string) => boolean): Buffer[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter(wanted);
  return names.sort().map((name) => readFileSync(join(folder, name)));
}

/** Changes with every edit to the generator, which a version number would not. */
export const generatorDigest: () => string = memoised(() =>
  digest(
    ["dist/generator", "dist/runtime", "templates"].flatMap((folder) =>
      contentsOf(packagePath(folder), (name) => /\.(js|hbs)$/.test(name)),
    ),
  ),
);

const sealOf = (folder: string): string => digest(contentsOf(folder, (name) => name !== SEAL));

function isSound(folder: string): boolean {
  try {
    return readFileSync(join(folder, SEAL), "utf8") === sealOf(folder);
  } catch {
    return false;
  }
}

function cacheRoot(): string {
  const { KINEGEN_CACHE, XDG_CACHE_HOME } = process.env;
  return resolve(KINEGEN_CACHE || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "kinegen"));
}

/** The folder of an entry, which `fill` makes unless it is there already. */
export async function cached(
  key: string,
  fill: (folder: string) => Promise<void>,
  notify: (message: string) => void,
): Promise<string> {
  let root = cacheRoot();
  const name = key.slice(0, 32);
  if (isSound(join(root, name))) return join(root, name);
  if (existsSync(join(root, name))) notify(`the cached solver in ${join(root, name)} is damaged, and is built again`);

  let draft: string;
  try {
    mkdirSync(root, { recursive: true });
    draft = mkdtempSync(join(root, "draft-"));
  } catch (error) {
    notify(`the cache cannot be written (${(error as Error).message}), so this solver is not kept; set KINEGEN_CACHE`);
    const temporary = (root = mkdtempSync(join(tmpdir(), "kinegen-")));
    process.once("exit", () => rmSync(temporary, { recursive: true, force: true }));
    draft = mkdtempSync(join(root, "draft-"));
  }

  const entry = join(root, name);
  try {
    await fill(draft);
    writeFileSync(join(draft, SEAL), sealOf(draft));
    if (existsSync(entry) && !isSound(entry)) rmSync(entry, { recursive: true, force: true });
    renameSync(draft, entry);
  } catch (error) {
    // Another run may have finished the same entry first.
    if (!isSound(entry)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return entry;
}
