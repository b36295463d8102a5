import { type Backend, FRAME_BYTES, frameOf } from "./backend.js";
import { InputError } from "./errors.js";

const PAGE_BYTES = 65_536;
const MOST_PAGES = 65_536;

/** The module's initial memory holds the frame and its constants. The heap is grown behind that. */
export function wasmBackend(binary: Uint8Array<ArrayBuffer>): Backend {
  const module = new WebAssembly.Module(binary);
  return {
    name: "wasm",
    open(doubles) {
      const { exports } = new WebAssembly.Instance(module);
      const memory = exports.memory as WebAssembly.Memory;
      const [start, pages] = [memory.buffer.byteLength, Math.ceil((8 * doubles) / PAGE_BYTES)];
      if (start / PAGE_BYTES + pages >= MOST_PAGES) {
        throw new InputError(
          "the grid needs more than the 4 GiB that wasm gives a thread; use more threads or native",
          ["grid"],
        );
      }
      memory.grow(pages);
      const current = new Int32Array(memory.buffer, 0, FRAME_BYTES / 4);
      return {
        heap: new Float64Array(memory.buffer, start, doubles),
        bind(name, launch) {
          const [kernel, frame] = [exports[`kinegen_${name}`] as () => void, frameOf(launch, 0)];
          return () => {
            current.set(frame);
            kernel();
          };
        },
      };
    },
  };
}
