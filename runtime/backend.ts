/** How kernels are called. Every position is counted in doubles. */

/** The cells that one launch sweeps, within a field whose components are `stride` apart. */
export interface Box {
  readonly first: number;
  readonly countX: number;
  readonly countY: number;
  readonly countZ: number;
  readonly strideY: number;
  readonly strideZ: number;
  readonly stride: number;
}

/** The argument of a TypeScript kernel. */
export interface Launch {
  readonly fields: Readonly<Record<string, Float64Array>>;
  readonly parameters: Float64Array;
  /** The lowest cell that failed (Infinity beforehand), the code of its failure, and then the reductions. */
  readonly results: Float64Array;
  readonly box: Box;
}

export const FIRST_REDUCTION = 2;

export function fail(results: Float64Array, cell: number, code: number): void {
  if (cell < results[0]) {
    results[0] = cell;
    results[1] = code;
  }
}

export interface Workspace {
  /** Zeroed, and aligned to a cache line where that matters. */
  readonly heap: Float64Array;
  /** A call that allocates nothing. The launch's arrays are views of the heap, with fields in the kernel's order. */
  bind(kernel: string, launch: Launch): () => void;
}

export interface Backend {
  readonly name: "typescript" | "wasm" | "native";
  open(doubles: number): Workspace;
}

export function typescriptBackend(kernels: Readonly<Record<string, (launch: Launch) => void>>): Backend {
  return {
    name: "typescript",
    open: (doubles) => ({ heap: new Float64Array(doubles), bind: (name, launch) => kernels[name].bind(null, launch) }),
  };
}

/** Compiled kernels get their launch as 32-bit integers: these, and then the position of each field. */
export const FRAME = [
  "first",
  "countX",
  "countY",
  "countZ",
  "strideY",
  "strideZ",
  "stride",
  "parameters",
  "results",
] as const;
export const FRAME_BYTES = 256;

/** @param origin The byte of the heap's buffer that positions are counted from. */
export function frameOf({ box, fields, parameters, results }: Launch, origin: number): Int32Array {
  const position = (view: Float64Array): number => (view.byteOffset - origin) / 8;
  const named = { ...box, parameters: position(parameters), results: position(results) };
  const frame = new Int32Array(FRAME_BYTES / 4);
  frame.set([...FRAME.map((name) => named[name]), ...Object.values(fields).map(position)]);
  return frame;
}
