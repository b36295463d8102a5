import { quadrature } from "../../generator/quadrature/quadrature.js";
import { InputError, unknownName } from "../../runtime/errors.js";
import { splitSetting } from "../case/file.js";
import { aligned } from "../columns.js";

export interface QuadratureFlags {
  readonly points: number;
  readonly set?: readonly string[];
  readonly digits?: number;
  readonly support?: string;
  readonly scaled?: boolean;
  readonly format: string;
}

const FORMATS = ["text", "json", "csv"];

export function quadratureCommand(weight: string, { set = [], support, format, ...flags }: QuadratureFlags): void {
  if (!FORMATS.includes(format)) throw new InputError(unknownName("format", format, FORMATS));
  // Commas inside brackets belong to a formula.
  const points = support?.split(/,(?![^()]*\))/);
  const rule = quadrature({ ...flags, weight, support: points, parameters: Object.fromEntries(set.map(splitSetting)) });
  const rows = [["node", "weight"], ...rule.nodes.map((node, n) => [node, rule.weights[n]])];
  console.log(
    format === "json"
      ? JSON.stringify(rule, null, 2)
      : format === "csv"
        ? rows.map((row) => row.join()).join("\n")
        : aligned(rows),
  );
}
