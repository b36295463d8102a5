/** The files that users type, whatever their editor did to the encoding, the line ends and the spaces. */
import { statSync } from "node:fs";
import { InputError } from "../../runtime/errors.js";
import { chunksOf } from "../../runtime/node/files.js";

/** For a whole case or claims file, and for one line of any file. */
const MOST_BYTES = 1 << 20;
const CAUSES: Readonly<Record<string, string>> = { ENOENT: "there is no such file", EISDIR: "it is a folder" };

/** As in YAML itself, a byte-order mark or a zero in the first two bytes means UTF-16. The decoder drops the mark. */
const decoderFor = ([first, second]: Buffer): TextDecoder =>
  new TextDecoder(first === 0xff || second === 0 ? "utf-16le" : first === 0xfe || first === 0 ? "utf-16be" : "utf-8");

/** It holds only a line at a time, so the file may be larger than memory. */
export function* linesOf(path: string, what: string = "file", mostBytes: number = Infinity): Generator<string, void> {
  const tooLarge = (): Error =>
    new Error(`it is larger than ${mostBytes < 2 ** 30 ? `${mostBytes / 2 ** 20} MiB` : `${mostBytes / 2 ** 30} GiB`}`);
  let [decoder, rest, bytes]: [TextDecoder | undefined, string, number] = [undefined, "", 0];
  try {
    if (statSync(path).size > mostBytes) throw tooLarge();
    for (const chunk of chunksOf(path)) {
      // A pipe or a device does not tell its size.
      if ((bytes += chunk.length) > mostBytes) throw tooLarge();
      const text = rest + (decoder ??= decoderFor(chunk)).decode(chunk, { stream: true });
      if (text.includes("\0")) throw new Error("it is not text in UTF-8 or UTF-16; save it as that");
      const lines = text
        .replace(/[\u00a0\u2009\u202f]/g, " ")
        .replace(/[\u200b\ufeff]/g, "")
        .split(/\r\n|\n|\r(?!$)/);
      rest = lines.pop() ?? "";
      if (rest.length > MOST_BYTES) throw new Error("it has a line of more than 1 MiB");
      yield* lines;
    }
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new InputError(`cannot read the ${what} ${path}: ${CAUSES[code] ?? message}`);
  }
  if (rest) yield rest.replace(/\r$/, "");
}

export function readText(path: string, what: string): string {
  return `${[...linesOf(path, what, MOST_BYTES)].join("\n")}\n`;
}
