/** Reads the emitted constants back from their text, and confirms that each is the double nearest to its fact. */
import type { Long } from "../algebra/long.js";
import { exactly } from "./approximations.js";
import type { Auditor } from "./auditor.js";

export interface Emitted {
  /** The text of constants.ts and of kernels.c. */
  readonly typescript: string;
  readonly c: string;
  readonly wasm: Uint8Array;
}

interface Literal {
  readonly value: number;
  /** A fact's id, or a formula in such ids. */
  readonly origin: string;
}

function literalsIn(typescript: string): Literal[] {
  const scalars = typescript.matchAll(/^\/\*\* (?:= (.*)|([^ :]+).*) \*\/\nexport const \w+: number = (.*);$/gm);
  const entries = typescript.matchAll(/^ {2}(\S+), \/\/ (.*)$/gm);
  return [
    ...Array.from(scalars, ([, formula, id, value]) => ({ value: Number(value), origin: formula ?? id })),
    ...Array.from(entries, ([, value, origin]) => ({ value: Number(value), origin })),
  ];
}

/** How far a number is from a double, in units of the gap to the next double on that side. */
export function unitsInLastPlace(double: number, value: Long): number {
  const difference = value.minus(exactly(double));
  if (double === 0) return difference.abs().lt("1e-45") ? 0 : Infinity;
  const neighbour = Float64Array.of(double);
  new BigInt64Array(neighbour.buffer)[0] += difference.isNegative() === double < 0 ? 1n : -1n;
  return difference
    .div(exactly(neighbour[0]).minus(exactly(double)))
    .abs()
    .toNumber();
}

export function checkRounding(auditor: Auditor, { typescript, c, wasm }: Emitted): void {
  const literals = literalsIn(typescript);
  // Rounding is not a check of the facts themselves, so they are read before it begins.
  const distinct = new Map(literals.map((literal) => [`${literal.value} ${literal.origin}`, literal]));
  const errors = [...distinct.values()].map(({ value, origin }) => unitsInLastPlace(value, auditor.evaluate(origin)));
  const statement = `each of the ${literals.length} emitted constants is the double nearest to its fact (the residual is in units of the last place)`;
  auditor.check("constants.rounded", statement, 0.5, () => errors.reduce((a, b) => Math.max(a, b), 0));

  const inC = new Set(
    c.match(/^static const double .*/gm)?.flatMap((line) =>
      line
        .split("//")[0]
        .split(/[ ,;]+/)
        .map(Number),
    ),
  );
  const bytes = Buffer.from(wasm);
  const inWasm = new Set(Array.from({ length: bytes.length - 7 }, (_, at) => bytes.readDoubleLE(at)));
  auditor.check(
    "constants.shared",
    "the C and the WebAssembly hold the same doubles",
    0,
    () => literals.filter(({ value }) => !inC.has(value) || !inWasm.has(value)).length,
  );
}
