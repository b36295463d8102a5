/** JSON Schemas of cases and model files, for editors. They accept all that Kinegen does, and Kinegen checks much that they cannot. */
import { z } from "zod/v3";
import { CATALOGUE } from "../../generator/models/catalogue.js";
import { FORMS } from "../../generator/models/file/format.js";
import { MODEL_PATH } from "../../generator/models/file/model.js";
import type { Model } from "../../generator/models/model.js";
import { describeValues, isNumeric, type Option } from "../../generator/models/options.js";
import { resolveRequest } from "../../generator/request.js";
import type { Input } from "../../runtime/description.js";
import { CASE } from "./case.js";

type Schema = Readonly<Record<string, unknown>>;

export function caseSchema(): Schema {
  const whole = constraintsOf(CASE);
  const keys = whole.properties as Record<string, Schema>;
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "A Kinegen case",
    ...whole,
    properties: {
      ...keys,
      model: {
        ...keys.model,
        type: "string",
        anyOf: [{ enum: CATALOGUE.map(({ name }) => name) }, { pattern: MODEL_PATH.source }],
      },
    },
    allOf: CATALOGUE.map((model) => ({
      if: { required: ["model"], properties: { model: { const: model.name } } },
      then: { properties: ownKeysOf(model) },
    })),
  };
}

export function modelSchema(): Schema {
  const kinds = Object.entries(FORMS);
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "A Kinegen model file",
    type: "object",
    required: ["kind"],
    properties: { kind: { description: "The kind of equation", enum: kinds.map(([kind]) => kind) } },
    allOf: kinds.map(([kind, form]) => ({
      if: { required: ["kind"], properties: { kind: { const: kind } } },
      then: constraintsOf(form),
    })),
  };
}

const schemaOf = (form: z.ZodTypeAny): Schema => ({ description: form.description, ...constraintsOf(form) });

function constraintsOf(form: z.ZodTypeAny): Schema {
  if (form instanceof z.ZodOptional) return constraintsOf(form.unwrap());
  if (form instanceof z.ZodEffects) return constraintsOf(form.innerType());
  if (form instanceof z.ZodNullable) return anyOf([form.unwrap(), z.null()]);
  if (form instanceof z.ZodUnion) return anyOf(form.options);
  if (form instanceof z.ZodLiteral) return { const: form.value };
  if (form instanceof z.ZodArray) return { type: "array", items: schemaOf(form.element) };
  if (form instanceof z.ZodAny) return {};
  if (form instanceof z.ZodUndefined) return { not: {} };
  if (form instanceof z.ZodObject) {
    const keys = Object.entries<z.ZodTypeAny>(form.shape);
    return {
      type: "object",
      required: keys.filter(([, own]) => !own.isOptional()).map(([key]) => key),
      properties: Object.fromEntries(keys.map(([key, own]) => [key, schemaOf(own)])),
      additionalProperties: form._def.unknownKeys !== "strict" && schemaOf(form._def.catchall),
    };
  }
  const [, type] = /^Zod(Number|String|Boolean|Null)$/.exec(form.constructor.name) ?? [];
  if (!type) throw new Error(`${form.constructor.name} has no JSON Schema`);
  return { type: type.toLowerCase() };
}

/** Forms of different types merge into one schema, of which editors give clearer complaints. JSON has no NaN. */
function anyOf(forms: readonly z.ZodTypeAny[]): Schema {
  const schemas = forms.filter((form) => !(form instanceof z.ZodNaN)).map(constraintsOf);
  const types = schemas.flatMap(({ type }) => type);
  const areDistinct = types.every((type, n) => type && types.indexOf(type) === n);
  return areDistinct ? Object.assign({}, ...schemas, { type: types }) : { anyOf: schemas };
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
    initial: offered(inputs.filter(({ onBoundary }) => !onBoundary)),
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
  if (!Array.isArray(values)) return { description, type: ["number", "string"] };
  return isNumeric(option)
    ? { description, anyOf: [{ enum: values }, { type: "string" }] }
    : { description, enum: values };
}
