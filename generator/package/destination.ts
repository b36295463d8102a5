import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../../runtime/errors.js";

/** Refuses a folder that could not be written to, or be made, before any work is spent on what would go into it. */
export function checkDestination(folder: string): void {
  if (folder === "") throw new InputError("the folder to write to has no name");
  let nearest = folder;
  while (!existsSync(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  if (!statSync(nearest).isDirectory()) throw new InputError(`${nearest} is a file, not a folder`);
  try {
    accessSync(nearest, constants.W_OK);
  } catch {
    throw new InputError(`the folder ${nearest} cannot be written to; choose another --out`);
  }
}
