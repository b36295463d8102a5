import type { Signature } from "../runtime/description.js";
import { checkNames } from "../runtime/errors.js";
import type { Setup } from "../runtime/setup.js";
import type { CaseFormulas } from "./models/case-formulas.js";
import { findModel, type ModelSource } from "./models/catalogue.js";
import { extended } from "./models/extended.js";
import type { Model } from "./models/model.js";
import { type Options, resolveOptions } from "./models/options.js";

/** Which solver to generate. */
export interface SolverRequest {
  readonly model: ModelSource;
  readonly options?: Options;
  /** Parameters that will be functions of position or time. */
  readonly varying?: readonly string[];
  /** A force, a distribution to start from, more outputs and the like, as a case has them. */
  readonly formulas?: CaseFormulas;
}

/** A request that has passed its checks, with every default filled in. */
export interface Order {
  readonly model: Model;
  readonly options: Options;
  readonly varying: readonly string[];
  readonly signature: Signature;
  /** The model without the formulas of the case, and those, if it has any. */
  readonly origin?: { readonly model: Model; readonly formulas: CaseFormulas };
  /** The boundary rules that the solver needs, if not all. */
  readonly rules?: readonly string[];
}

/** @param setup A case for which the solver may be made smaller, and which says which parameters vary. */
export function resolveRequest(request: SolverRequest, setup?: Setup): Order {
  const [{ formulas, options: given = {} }, plain] = [request, findModel(request.model)];
  const model = formulas ? extended(plain, formulas, given, setup) : plain;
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
  return { model, options, varying, signature, ...(formulas && { origin: { model: plain, formulas } }) };
}
