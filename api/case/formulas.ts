/** Takes out of a case the formulas that become part of its kernels. */
import { type CaseFormulas, textsOf, wordsIn } from "../../generator/models/case-formulas.js";
import type { Model } from "../../generator/models/model.js";
import { mustBe } from "../../generator/text/forms.js";
import { InputError } from "../../runtime/errors.js";
import type { Case } from "./case.js";
import { openCase } from "./setup.js";

/** Names that make a parameter a formula in the state, even in a model that then has to refuse it. */
const OF_STATE = ["density", "temperature", "pressure", "energyDensity", "E", "p", "px", "py", "pz"];

/** @returns The rest of the case, which only needs numbers worked out, and the formulas if it has any. */
export function splitCase(data: Case, { scope }: Model): { rest: Case; formulas?: CaseFormulas } {
  const { constants } = openCase(data);
  const state = [...OF_STATE, ...(scope?.state ?? []), ...(scope?.named ?? [])].filter(
    (name) => !Object.hasOwn(constants, name),
  );
  const isOfState = (text: unknown): boolean =>
    typeof text === "string" && wordsIn(text).some((word) => state.includes(word));
  const parameters = Object.entries(data.parameters ?? {});
  const { f, ...initial } = data.initial ?? {};
  const isField = scope?.state?.includes("f");
  if (Array.isArray(f) && !isField) throw new InputError(mustBe(["f"], "a number or a formula", f), ["initial", "f"]);
  const parts = {
    force: data.force,
    potential: data.potential,
    f: isField ? undefined : f,
    parameters: Object.fromEntries(parameters.filter(([, text]) => isOfState(text))),
    outputs: data.outputs,
    integrals: data.output?.integrals,
    distribution: data.output?.distribution ? true : undefined,
  };
  const given = Object.entries(parts).filter(([, part]) =>
    typeof part === "object" ? Object.keys(part ?? {}).length > 0 : part !== undefined,
  );
  if (given.length === 0) return { rest: data };
  const formulas: CaseFormulas = Object.fromEntries(given);
  // A solver is built anew only for the constants that it has.
  const words = wordsIn(...textsOf(formulas));
  return {
    rest: {
      ...data,
      parameters: Object.fromEntries(parameters.filter(([, text]) => !isOfState(text))),
      ...(!isField && { initial }),
    },
    formulas: {
      ...formulas,
      constants: Object.fromEntries(Object.entries(constants).filter(([name]) => words.includes(name))),
    },
  };
}
