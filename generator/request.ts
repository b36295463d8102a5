import type { Signature } from "../runtime/description.js";
import { checkNames } from "../runtime/errors.js";
import type { Setup } from "../runtime/setup.js";
import { findModel, type ModelSource } from "./models/catalogue.js";
import type { Model } from "./models/model.js";
import { type Options, resolveOptions } from "./models/options.js";

/** Which solver to generate. */
export interface SolverRequest {
  readonly model: ModelSource;
  readonly options?: Options;
  /** Parameters that will be functions of position or time. */
  readonly varying?: readonly string[];
}

/** A request that has passed its checks, with every default filled in. */
export interface Order {
  readonly model: Model;
  readonly options: Options;
  readonly varying: readonly string[];
  readonly signature: Signature;
  /** The boundary rules that the solver needs, if not all. */
  readonly rules?: readonly string[];
}

/** @param setup A case for which the solver may be made smaller, and which says which parameters vary. */
export function resolveRequest(request: SolverRequest, setup?: Setup): Order {
  const [model, given] = [findModel(request.model), request.options ?? {}];
  const options = resolveOptions(model.options, {
    ...((setup && model.specialise?.(setup, given)) as Options),
    ...given,
  });
  const signature = model.signature(options);
  const names = signature.parameters.map(({ name }) => name);
  checkNames("parameter", Object.fromEntries((request.varying ?? []).map((name) => [name, true])), names, ["varying"]);
  const varying = names.filter(
    (name) => request.varying?.includes(name) || typeof setup?.parameters?.[name] === "function",
  );
  return { model, options, varying, signature };
}
