import { range } from "../../generator/algebra/lists.js";
import { writeArtifact } from "../../generator/build/artifacts.js";
import { bindRow, unitOf } from "../../generator/audit/single-kernel.js";
import { openBackend } from "../../runtime/node/open.js";
import { newFolder } from "./tools.js";

/** Runs statements on a row of cells. They load from the field `given` and store to `found`, both lists of columns. */
export async function sweep(backend, body, given, outputs, budgets) {
  const [unit, folder] = [unitOf(body, budgets), newFolder()];
  const path = `${folder}/${await writeArtifact(unit, backend, folder)}`;
  const row = bindRow(await openBackend({ backend, path }), unit, given, outputs);
  row.run();
  const [[cell, code, ...reductions], { program, procedures }] = [row.results(), unit.kernels[0].layout];
  return {
    found: range(outputs).map(row.found),
    failure: cell < Infinity ? { cell, ...program.failures[code] } : undefined,
    reductions,
    procedures: procedures.length,
  };
}
