import type { Options } from "../../generator/models/options.js";
import { generate } from "../../generator/package/generate.js";
import { settingValue, splitSetting } from "../case/file.js";
import { aligned } from "../columns.js";

export interface GenerateFlags {
  readonly order?: number;
  readonly set?: readonly string[];
  readonly varying?: readonly string[];
  readonly out: string;
  readonly force?: boolean;
}

export async function generateCommand(
  model: string,
  { order, set = [], varying, out, force }: GenerateFlags,
): Promise<void> {
  const settings = set.map(splitSetting).map(([name, text]) => [name, settingValue(text)]);
  const options = { ...(order !== undefined && { order }), ...Object.fromEntries(settings) } as Options;
  const { kernels } = await generate({ model, options, varying }, { out, force });
  console.log(
    aligned([
      ["kernel", "operations per cell"],
      ...Object.entries(kernels).map(([name, { operations }]) => [name, String(operations)]),
    ]),
  );
  console.log(`The package is in ${out}; its README shows how to use it.`);
}
