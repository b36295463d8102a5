/** A picture as the outline of obstacles. It is stretched over the first two axes of the grid, and its dark pixels are solid. */

import type * as ResvgJs from "@resvg/resvg-js";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { InputError } from "../../runtime/errors.js";
import type { Profile } from "../../runtime/inputs.js";
import type { Axis } from "../../runtime/slab.js";

export const IMAGE_PATH = /\.(png|jpe?g|gif|bmp|svg)$/i;

const MOST_PIXELS = 25e6;

/** Plain data, which threads can be sent. */
export interface Mask {
  readonly width: number;
  readonly height: number;
  /** From the top row down. */
  readonly solid: Uint8Array;
  readonly sha256: string;
}

export function readMask(path: string): Mask {
  const refuse = (cause: string): never => {
    throw new InputError(`cannot read the picture ${path}: ${cause}`, ["initial", "obstacle"]);
  };
  if (!existsSync(path) || !statSync(path).isFile()) refuse("there is no such file");
  const bytes = readFileSync(path);
  const [width, height] = sizeOf(bytes) ?? refuse("it must be a PNG");
  if (!(width * height > 0 && width * height <= MOST_PIXELS)) refuse(`it may have at most ${MOST_PIXELS} pixels`);
  const { Resvg } = createRequire(import.meta.url)("@resvg/resvg-js") as typeof ResvgJs;
  const image = `<image width="${width}" height="${height}" image-rendering="optimizeSpeed" href="data:image/png;base64,${bytes.toString("base64")}"/>`;
  const { pixels } = new Resvg(
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${image}</svg>`,
    { background: "white", font: { loadSystemFonts: false }, logLevel: "off" },
  ).render();
  const solid = Uint8Array.from({ length: width * height }, (_, n) =>
    Number(pixels[4 * n] + pixels[4 * n + 1] + pixels[4 * n + 2] < 3 * 128),
  );
  if (!solid.includes(1)) refuse("it has no dark pixel, or is damaged");
  return { width, height, solid, sha256: createHash("sha256").update(String(width)).update(solid).digest("hex") };
}

const sizeOf = (bytes: Buffer): number[] | undefined =>
  bytes.length > 24 && bytes.toString("latin1", 1, 4) === "PNG"
    ? [bytes.readUInt32BE(16), bytes.readUInt32BE(20)]
    : undefined;

export function profileOf({ width, height, solid }: Mask, [across, up]: readonly Axis[]): Profile {
  const pixel = (value: number, { from, to }: Axis, count: number): number =>
    Math.min(count - 1, Math.max(0, Math.floor((count * (value - from)) / (to - from))));
  return (x, y) => solid[pixel(x, across, width) + (up ? width * (height - 1 - pixel(y, up, height)) : 0)];
}
