import { crc32, deflateSync } from "node:zlib";

function chunk(type: string, data: Buffer): Buffer {
  const framed = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  framed.writeUInt32BE(data.length);
  framed.writeUInt32BE(crc32(framed.subarray(4, -4)), framed.length - 4);
  return framed;
}

/** A PNG with a palette of up to 256 red-green-blue triples. Row 0 is at the top. */
export function encodePng(
  width: number,
  height: number,
  palette: readonly (readonly number[])[],
  shadeAt: (i: number, j: number) => number,
): Buffer {
  const [bitsPerPixel, withPalette] = [8, 3];
  const header = Buffer.from([...new Uint8Array(8), bitsPerPixel, withPalette, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  // Each row starts with a 0, which says that it is not filtered.
  const pixels = Buffer.alloc((width + 1) * height);
  for (let j = 0; j < height; j++) for (let i = 0; i < width; i++) pixels[j * (width + 1) + 1 + i] = shadeAt(i, j);
  const chunks = { IHDR: header, PLTE: Buffer.from(palette.flat()), IDAT: deflateSync(pixels), IEND: Buffer.alloc(0) };
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    ...Object.entries(chunks).map(([type, data]) => chunk(type, data)),
  ]);
}
