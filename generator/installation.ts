import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const parent = dirname(dirname(fileURLToPath(import.meta.url)));
/** This file runs both from the source tree and from dist/. */
const root = existsSync(join(parent, "package.json")) ? parent : dirname(parent);

export function packagePath(...parts: readonly string[]): string {
  return join(root, ...parts);
}

export const VERSION: string = (JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { version: string })
  .version;
