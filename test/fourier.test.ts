import { expect, test } from "vitest";
import { range } from "../generator/algebra/lists.js";
import { unitOf } from "../generator/audit/single-kernel.js";
import { load, store } from "../generator/ir/control.js";
import { transformed } from "../generator/numerics/fourier.js";
import { sweep } from "./support/kernel.js";
import { distance, seeded, total } from "./support/tools.js";

const codelet = (length, sign) =>
  transformed(
    length,
    (j) => [load("given", 2 * j), load("given", 2 * j + 1)],
    (own, values) => own.transform(values, sign),
    (k, value) => value.map((number, part) => store("found", 2 * k + part, number)),
  );
const countOf = (body) => unitOf(body).kernels[0].count;

// The additions and multiplications of FFTW 3.3.10's codelets n1_3 to n1_64, without fused operations.
test.each([
  [3, 12, 4],
  [4, 16, 0],
  [5, 32, 12],
  [6, 36, 8],
  [8, 52, 4],
  [9, 80, 40],
  [10, 84, 24],
  [12, 96, 16],
  [15, 156, 56],
  [16, 144, 24],
  [20, 208, 48],
  [32, 372, 84],
  [64, 912, 248],
])("a codelet of length %i is within 5 in 100 of genfft's %i additions and %i products", (length, adds, products) => {
  for (const sign of [-1, 1]) {
    const { additions, multiplications } = countOf(codelet(length, sign));
    expect(additions).toBeLessThanOrEqual(1.05 * adds);
    expect(multiplications).toBeLessThanOrEqual(1.05 * products);
  }
});

test.each([2, 3, 5, 18, 25, 27, 30, 40, 64, 90])("both codelets of length %i equal the plain sums", async (length) => {
  const random = seeded(length);
  const given = range(2 * length).map(() => [random() - 0.5]);
  for (const sign of [-1, 1]) {
    const { found } = await sweep("wasm", codelet(length, sign), given, 2 * length);
    const expected = range(2 * length).map((n) =>
      total(
        range(2 * length).map((m) => {
          const turns = (sign * (((n >> 1) * (m >> 1)) % length)) / length + ((m & 1) - (n & 1)) / 4;
          return given[m][0] * Math.cos(2 * Math.PI * turns);
        }),
      ),
    );
    expect(distance(found.flat(), expected)).toBeLessThan(1e-14);
  }
});

test("a length with another factor is refused", () => expect(() => codelet(14, 1)).toThrow(/length 7/));
