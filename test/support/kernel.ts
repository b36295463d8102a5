import { writeArtifact } from "../../generator/build/artifacts.js";
import { compileKernel } from "../../generator/compile.js";
import { openBackend } from "../../runtime/node/open.js";
import { Slab } from "../../runtime/slab.js";
import { ALONE } from "../../runtime/team.js";
import { newFolder } from "./tools.js";

/** Runs statements on a row of cells. They load from the field `given` and store to `found`, both lists of columns. */
export async function sweep(backend, body, given, outputs, budgets) {
  const kernel = compileKernel({ name: "trial", purpose: "A trial.", body }, [], budgets);
  const folder = newFolder();
  const file = await writeArtifact({ provenance: [], kernels: [kernel], parameters: [] }, backend, folder);
  const cells = given[0].length;
  const slab = new Slab([{ from: 0, to: 1, cells }], 1, ALONE);
  const [box, size] = [slab.box(), slab.stride * Math.max(outputs, given.length)];
  const workspace = (await openBackend({ backend, path: `${folder}/${file}` })).open(32 + 2 * size);
  const part = (from, length) => workspace.heap.subarray(from, from + length);
  const [results, arrays] = [part(0, 8).fill(Infinity, 0, 1), { given: part(16, size), found: part(16 + size, size) }];
  given.forEach((column, n) => arrays.given.set(column, box.first + n * box.stride));
  const fields = Object.fromEntries(kernel.layout.fields.map((name) => [name, arrays[name]]));
  workspace.bind("trial", { fields, parameters: part(8, 8), results, box })();
  const column = (n) => [...arrays.found.subarray(box.first + n * box.stride).subarray(0, cells)];
  return {
    found: Array.from({ length: outputs }, (_, n) => column(n)),
    failure:
      results[0] < Infinity
        ? { cell: results[0] - box.first, ...kernel.layout.program.failures[results[1]] }
        : undefined,
    reductions: [...results.subarray(2)],
    procedures: kernel.layout.procedures.length,
  };
}
