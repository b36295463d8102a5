import { CATALOGUE } from "../../generator/models/catalogue.js";
import { describeValues } from "../../generator/models/options.js";
import { type Order, resolveRequest } from "../../generator/request.js";
import type { BoundaryKind, Input } from "../../runtime/description.js";
import { aligned } from "../columns.js";

export async function modelsCommand(name?: string): Promise<void> {
  if (name === undefined) return console.log(aligned(CATALOGUE.map((model) => [model.name, model.summary])));
  const order = resolveRequest({ model: name });
  // Some faults of a file show only on its nodes.
  if (order.model.digest) await order.model.derive(order.options);
  console.log(describeModel(order));
}

function describeModel({ model, signature }: Order): string {
  const input = ({ name, meaning, default: value, insteadOf, refusal, optional }: Input): string[] => [
    name,
    insteadOf
      ? `or ${insteadOf}`
      : refusal || optional
        ? "unset"
        : String(value === Number.MAX_VALUE ? "inf" : (value ?? "required")),
    meaning,
  ];
  const sections = {
    "Options, fixed when the solver is generated": model.options.map((option) => [
      option.name,
      typeof option.default === "object" ? option.default.text : String(option.default),
      `${option.meaning} (${describeValues(option)})`,
    ]),
    "Parameters, free at run time": signature.parameters.map(input),
    "Initial fields": signature.inputs.filter(({ onBoundary }) => !onBoundary).map(input),
    Boundaries: [
      ["periodic", "the default"],
      ...Object.entries(signature.boundaries).map(([name, kind]) => [name, describeBoundary(kind, signature.inputs)]),
    ],
    "Outputs, with the default options": signature.outputs.map((output) => [output.name, output.meaning]),
  };
  const tables = Object.entries(sections).map(
    ([heading, rows]) =>
      `${heading}${rows[0]?.length === 3 ? " (name, default, meaning)" : ""}\n${aligned(rows, "  ")}`,
  );
  return [`${model.name}: ${model.summary}\nUnits: ${model.units}`, ...tables].join("\n\n");
}

/** With what it takes for the values that a case leaves out. */
function describeBoundary(
  { meaning, inputs: names, inherits = false }: BoundaryKind,
  inputs: readonly Input[],
): string {
  if (inherits === true) return `${meaning}; by default the initial state`;
  const defaults = inputs.flatMap(({ name, default: value }) => {
    if (!names.includes(name) || value === undefined) return [];
    return inherits && inherits.includes(name) ? [`the initial ${name}`] : [`${name} ${value}`];
  });
  return defaults.length > 0 ? `${meaning}; by default ${defaults.join(", ")}` : meaning;
}
