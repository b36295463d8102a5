import { InputError } from "../runtime/errors.js";

export const [FAILED, BAD_INPUT, OUT_OF_TIME] = [1, 2, 3];

/** They are known by name, which is all that is left of a class when an error leaves its thread. */
const FORESEEN = ["InputError", "WriteError", "ThreadError"];

/** What the command line says of an error, and the status that it exits with. */
export function complaintOf(error: unknown): { readonly text: string; readonly status: number } {
  const { name, message, stack, syscall } = error as NodeJS.ErrnoException;
  return {
    text: FORESEEN.includes(name) || syscall ? message : `internal error. Please report it, with this trace:\n${stack}`,
    status: error instanceof InputError ? BAD_INPUT : FAILED,
  };
}
