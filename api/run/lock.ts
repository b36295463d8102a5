/** Keeps two runs out of one folder. A lock that its run no longer touches has lapsed, so a crash blocks nothing. */
import { mkdirSync, readFileSync, rmdirSync, rmSync, statSync, utimes, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../../runtime/errors.js";
import { writing } from "../../runtime/node/files.js";

const LOCK = "running.lock";
const [TOUCH_MILLISECONDS, LAPSE_MILLISECONDS] = [10_000, 60_000];

export class FolderTaken extends InputError {}

export function isLocked(folder: string): boolean {
  try {
    const path = join(folder, LOCK);
    const [pid, host] = readFileSync(path, "utf8").trim().split(" ");
    return (
      Date.now() - statSync(path).mtimeMs < LAPSE_MILLISECONDS && (host !== hostname() || process.kill(Number(pid), 0))
    );
  } catch (error) {
    // The process is there, but is another user's.
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Makes the folder if need be. The call that unlocks it removes it again, if nothing has been written. */
export function lockFolder(folder: string): () => void {
  const [path, made] = [join(folder, LOCK), mkdirSync(resolve(folder), { recursive: true })];
  const create = (): boolean => {
    try {
      writeFileSync(path, `${process.pid} ${hostname()}\n`, { flag: "wx" });
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
      rmSync(path, { force: true });
      throw error;
    }
  };
  writing(path, () => {
    if (create()) return;
    if (!isLocked(folder)) rmSync(path, { force: true });
    if (!create())
      throw new FolderTaken(
        `another run is writing to ${folder}; choose another --out, or delete ${path} if it has died`,
      );
  });

  const timer = setInterval(() => utimes(path, new Date(), new Date(), () => {}), TOUCH_MILLISECONDS).unref();
  const unlock = (): void => {
    clearInterval(timer);
    process.off("exit", unlock);
    rmSync(path, { force: true });
    try {
      for (let empty = resolve(folder); made && empty.startsWith(made); empty = dirname(empty)) rmdirSync(empty);
    } catch {
      // It holds results.
    }
  };
  process.once("exit", unlock);
  return unlock;
}
