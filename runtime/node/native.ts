import koffi from "koffi";
import { type Backend, frameOf } from "../backend.js";
import { InputError } from "../errors.js";
import { LINE } from "../slab.js";

/** A kernel of high order keeps its vectors on the stack, which koffi provides. */
const STACK_BYTES = 8 << 20;

/** koffi takes settings only until it has loaded a library, which the user's program may have made it do. */
function reserveStack(): void {
  if ((koffi.config().sync_stack_size ?? 0) >= STACK_BYTES) return;
  try {
    koffi.config({ sync_stack_size: STACK_BYTES });
  } catch {
    throw new InputError(
      `the native back end needs koffi.config({ sync_stack_size: ${STACK_BYTES} }) before koffi loads any library; or use wasm`,
    );
  }
}

export function loadLibrary(path: string, global: boolean = false): ReturnType<typeof koffi.load> {
  reserveStack();
  return koffi.load(path, { global });
}

/** @param path A shared library that was built from the generator's C. */
export function nativeBackend(path: string): Backend {
  const library = loadLibrary(path);
  const prepare = library.func("int kinegen_prepare_heap(double *heap, size_t bytes)");
  const kernels: Record<string, ReturnType<typeof library.func>> = {};
  return {
    name: "native",
    open(doubles) {
      const memory = new Float64Array(doubles + LINE);
      const skip = prepare(memory, memory.byteLength) as number;
      const heap = memory.subarray(skip, skip + doubles);
      return {
        heap,
        bind(name, launch) {
          const kernel = (kernels[name] ??= library.func(`void kinegen_${name}(double *heap, const int32_t *frame)`));
          const frame = frameOf(launch, heap.byteOffset);
          return () => void kernel(heap, frame);
        },
      };
    },
  };
}
