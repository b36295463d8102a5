/** A JSON Schema of case files, for editors. It accepts all that Kinegen does, and Kinegen checks much that it cannot. */
import { CATALOGUE } from "../../generator/models/catalogue.js";
import type { Model } from "../../generator/models/model.js";
import { describeValues, isNumeric, type Option } from "../../generator/models/options.js";
import { resolveRequest } from "../../generator/request.js";
import type { Input } from "../../runtime/description.js";
import { AXIS_NAMES } from "../../runtime/slab.js";
import { type Case, CASE_FORMAT } from "./case.js";

type Schema = Readonly<Record<string, unknown>>;
/** Every key of a part of a case, so that none can be added there and forgotten here. */
type Keys<Part> = Readonly<Record<keyof NonNullable<Part>, Schema>>;

const VALUE = ["number", "string"];
const value = (description: string): Schema => ({ description, type: VALUE });
const flag = (description: string): Schema => ({ description, type: "boolean" });
/** YAML reads a key with nothing below it as null. */
const mapping = (description: string, properties: Schema, others: Schema | false = false): Schema => ({
  description,
  type: ["object", "null"],
  properties,
  additionalProperties: others,
});
const byAxis = (schema: Schema): Schema => Object.fromEntries(AXIS_NAMES.map((axis) => [axis, schema]));

const FIELD: Schema = { type: [...VALUE, "array"], items: { type: VALUE } };
const SIDE: Schema = { type: ["string", "object"], required: ["type"], additionalProperties: FIELD };
const ENDS: Schema = {
  type: "object",
  required: ["low", "high"],
  properties: { low: SIDE, high: SIDE },
  additionalProperties: false,
};

const TIME: Keys<Case["time"]> = {
  start: value("The time of the initial state"),
  end: value("The time at which to stop"),
  steps: value("The number of steps after which to stop"),
  cfl: value("The Courant number"),
  dt: value("The time step, in place of cfl"),
  until: { description: "Stop once nothing changes, and no input will", enum: ["steady"] },
  tolerance: value("The change in 100 steps that counts as steady"),
};

const OUTPUT: Keys<Case["output"]> = {
  every: value("Steps between VTK snapshots"),
  interval: value("Time between VTK snapshots"),
  historyEvery: value("Steps between rows of history.csv"),
  checkpointEvery: value("Steps between checkpoints"),
  checkpointMinutes: value("The most minutes between checkpoints"),
  checkpoints: flag("Whether to write checkpoints"),
  vtk: flag("Whether to write VTK snapshots"),
  npz: flag("Whether to write final.npz"),
  plots: flag("Whether to draw the results"),
};

export function caseSchema(): Schema {
  const axis = { from: value("The low end"), to: value("The high end"), cells: value("The number of cells") };
  const properties: Keys<Case> = {
    format: { description: "The version of the case format", const: CASE_FORMAT },
    model: { description: "The model to run", enum: CATALOGUE.map(({ name }) => name) },
    options: mapping("What is fixed when the solver is generated", {}, {}),
    constants: mapping("Named numbers for formulas", {}, { type: VALUE }),
    parameters: mapping("Numbers, or formulas in x, y, z and t", {}, FIELD),
    map: { description: "A shape, or formulas that curve the grid", type: ["string", "object"] },
    grid: mapping("The axes", byAxis({ ...mapping("An axis", axis), required: ["cells"] })),
    initial: mapping("The state at the start", { file: { description: "A table of fields", type: "string" } }, FIELD),
    boundaries: mapping("A kind, a kind with values, or one for each end", byAxis({ anyOf: [SIDE, ENDS] })),
    time: mapping("When to stop, and in what steps", TIME),
    output: mapping("What to write, and how often", OUTPUT),
    exact: mapping("Formulas for outputs, to measure the run against", {}, { type: VALUE }),
  };
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "A Kinegen case",
    type: "object",
    required: ["model"],
    properties,
    additionalProperties: false,
    allOf: CATALOGUE.map((model) => ({
      if: { required: ["model"], properties: { model: { const: model.name } } },
      then: { properties: ownKeysOf(model) },
    })),
  };
}

/** Which fields a solver has depends on its options, so these are only offered. */
function ownKeysOf(model: Model): Schema {
  const { inputs, parameters } = resolveRequest({ model }).signature;
  const offered = (fields: readonly Input[]): Schema => ({
    properties: Object.fromEntries(fields.map(({ name, meaning }) => [name, { description: meaning }])),
  });
  return {
    options: {
      properties: Object.fromEntries(model.options.map((option) => [option.name, optionSchema(option)])),
      additionalProperties: false,
    },
    parameters: offered(parameters),
    initial: offered(inputs),
  };
}

function optionSchema(option: Option): Schema {
  const { meaning, values } = option;
  const description = `${meaning} (${describeValues(option)})`;
  if ("from" in values)
    return {
      description,
      type: [values.whole ? "integer" : "number", "string"],
      minimum: values.from,
      maximum: values.to,
    };
  if (!Array.isArray(values)) return { description, type: VALUE };
  return isNumeric(option)
    ? { description, anyOf: [{ enum: values }, { type: "string" }] }
    : { description, enum: values };
}
