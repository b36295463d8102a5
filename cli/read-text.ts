import { readFileSync, statSync } from "node:fs";
import { InputError } from "../runtime/errors.js";

const MOST_BYTES = 1 << 20;

/** A file that a user typed, whatever their editor did to its encoding, line ends and spaces. */
export function readText(path: string, what: string): string {
  let bytes: Buffer;
  try {
    if (statSync(path).size > MOST_BYTES) throw new Error("it is larger than 1 MiB");
    bytes = readFileSync(path);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(
      `cannot read the ${what} ${path}: ${code === "ENOENT" ? "there is no such file" : code === "EISDIR" ? "it is a folder" : message}`,
    );
  }
  // As in YAML itself, a byte-order mark or a zero in the first two bytes means UTF-16. The decoder drops the mark.
  const encoding =
    bytes[0] === 0xff || bytes[1] === 0 ? "utf-16le" : bytes[0] === 0xfe || bytes[0] === 0 ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n").replaceAll("\u00a0", " ");
}
