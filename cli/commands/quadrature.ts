import { type Quadrature, quadrature, type QuadratureRequest } from "../../generator/quadrature/quadrature.js";
import { InputError, unknownName } from "../../runtime/errors.js";
import { aligned } from "../columns.js";
import { StageReporter } from "../progress.js";
import { splitSetting } from "../../api/case/setting.js";

export interface QuadratureFlags extends Pick<QuadratureRequest, "points" | "rule" | "end" | "digits" | "scaled"> {
  readonly set?: readonly string[];
  readonly support?: string;
  readonly format: string;
}

const FORMATS = ["text", "json", "csv"];

export function quadratureCommand(weight: string, { set = [], support, format, ...flags }: QuadratureFlags): void {
  if (!FORMATS.includes(format)) throw new InputError(unknownName("format", format, FORMATS));
  // Commas inside brackets belong to a formula.
  const points = support?.split(/,(?![^()]*\))/);
  const rule = watched({ ...flags, weight, support: points, parameters: Object.fromEntries(set.map(splitSetting)) });
  const columns = Object.entries({ node: rule.nodes, weight: rule.weights, gaussWeight: rule.gaussWeights }).flatMap(
    ([name, values]) => (values ? [[name, ...values]] : []),
  );
  const rows = columns[0].map((_, n) => columns.map((column) => column[n]));
  console.log(
    format === "json"
      ? JSON.stringify(rule, null, 2)
      : format === "csv"
        ? rows.map((row) => row.join()).join("\n")
        : aligned(rows),
  );
}

function watched(request: QuadratureRequest): Quadrature {
  const reporter = new StageReporter();
  try {
    return quadrature({ ...request, progress: (stage, done, total) => reporter.progress(stage, done, total) });
  } finally {
    reporter.end();
  }
}
