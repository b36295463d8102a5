import { generate } from "../../generator/package/generate.js";
import { verdictOf } from "../../api/audit/view.js";
import { aligned } from "../columns.js";
import { requestFrom, type RequestFlags } from "./request.js";

export interface GenerateFlags extends RequestFlags {
  readonly out: string;
  readonly force?: boolean;
}

export async function generateCommand(model: string, { out, force, ...flags }: GenerateFlags): Promise<void> {
  const { description, audit } = await generate(requestFrom(model, flags), { out, force });
  const costs = Object.entries(description.kernels).map(([name, { operations }]) => [name, String(operations)]);
  console.log(aligned([["kernel", "operations per cell"], ...costs]));
  console.log(`${verdictOf(audit)}\nThe package is in ${out}; its README shows how to use it.`);
  if (!audit.passed) process.exitCode = 1;
}
