import type { PlotOptions } from "../../api/plot/choices.js";
import { plot } from "../../api/plot/plot.js";
import { InputError } from "../../runtime/errors.js";

export interface PlotFlags extends Pick<PlotOptions, "log" | "streamlines" | "out"> {
  readonly field?: readonly string[];
  readonly cut?: readonly string[];
  readonly limits?: readonly string[];
}

/** Settings such as x=0,2, each with so many numbers. */
function numbersIn(flag: string, settings: readonly string[], example: string): [string, number[]][] {
  return settings.map((setting) => {
    const [name, text = ""] = setting.split("=");
    const numbers = text.split(",").map((part) => (part.trim() === "" ? NaN : Number(part)));
    if (numbers.length !== example.split(",").length || numbers.some(Number.isNaN))
      throw new InputError(`--${flag} takes a setting such as ${example}, not ${JSON.stringify(setting)}`);
    return [name.trim(), numbers];
  });
}

export async function plotCommand(
  folder: string,
  { field, cut = [], limits = [], ...flags }: PlotFlags,
): Promise<void> {
  const paths = await plot(folder, {
    ...flags,
    fields: field,
    cut: Object.fromEntries(numbersIn("cut", cut, "y=0.5").map(([name, [value]]) => [name, value])),
    limits: Object.fromEntries(numbersIn("limits", limits, "x=0,2").map(([name, [low, high]]) => [name, [low, high]])),
  });
  console.log(paths.join("\n"));
}
