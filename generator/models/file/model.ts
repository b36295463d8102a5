/** A model from its definitions, in a file or as data. Nothing in them is executed: formulas are parsed, and known by their trees. */
import { createHash } from "node:crypto";
import { InputError } from "../../../runtime/errors.js";
import { isMapping } from "../../text/forms.js";
import { readYaml } from "../../text/yaml.js";
import type { Model } from "../model.js";
import { conservationModel } from "./conservation.js";
import type { Refusal } from "./definitions.js";
import { checkFormat, type ModelFile } from "./format.js";
import { kineticModel } from "./kinetic.js";

/** How the path of a file differs from a name. */
export const MODEL_PATH = /\.([Yy][Aa]?[Mm][Ll]|json)$|[/\\]/;

export function readModel(path: string): Model {
  const { data, placeOf } = readYaml(path, "model");
  if (!isMapping(data))
    throw new InputError(`${path}: a model file is a mapping with keys such as name, kind and state`);
  if ("model" in data && !("kind" in data))
    throw new InputError(`${path} is a case, not a model file; \`kinegen run\` takes it`);
  return modelOf(data, (keys, message) => {
    throw new InputError(`${placeOf(keys).place}: ${keys.length > 0 ? `${keys.join(".")}: ` : ""}${message}`);
  });
}

const refuseData: Refusal = (keys, message) => {
  throw new InputError(`${["model", ...keys].join(".")}: ${message}`);
};

export function modelOf(data: Readonly<Record<string, unknown>>, refuse: Refusal = refuseData): Model {
  let file: ModelFile;
  try {
    // The caller may go on to change its data.
    file = structuredClone(checkFormat(data));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    refuse(error.path, error.message);
  }
  const content = JSON.stringify({ ...file, format: undefined }, (_, value: unknown) =>
    typeof value === "number" ? String(value) : value,
  );
  return {
    ...(file.kind === "kinetic" ? kineticModel(file, refuse) : conservationModel(file, refuse)),
    digest: createHash("sha256").update(content).digest("hex"),
  };
}
