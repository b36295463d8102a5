/** A model with the formulas of a case in it. */
import type { Quantity, Signature } from "../../runtime/description.js";
import { InputError } from "../../runtime/errors.js";
import type { Setup } from "../../runtime/setup.js";
import { evaluateLong } from "../algebra/formula-long.js";
import { isFreeName, parseFormula } from "../algebra/formula.js";
import { Working } from "../algebra/long.js";
import { type CaseFormulas, FormulaReader, textsOf, wordsIn } from "./case-formulas.js";
import { inOneLine } from "./file/definitions.js";
import type { Model } from "./model.js";
import { type Options, resolveOptions } from "./options.js";

/** An input that is 0, but counts as set. */
const AT_REST = (): number => 0;

/** @param given The options that the user has set. */
export function extended(model: Model, formulas: CaseFormulas, given: Options, setup?: Setup): Model {
  const words = wordsIn(...textsOf(formulas));
  // Where a model takes the fewest dimensions that it needs, naming the second asks for it.
  const isPlane =
    formulas.force?.y !== undefined ||
    ["py", "vy"].some((name) => words.includes(name)) ||
    wordsIn(formulas.potential).includes("y");
  const asked = ({ parameters, ...rest }: Setup): Setup => ({
    ...rest,
    parameters: { ...parameters, ...typicalValues(formulas, rest) },
  });
  const first =
    setup &&
    model.specialise?.(asked(isPlane ? { ...setup, initial: { uy: AT_REST, ...setup.initial } } : setup), given);
  const options = resolveOptions(model.options, { ...(first as Options), ...given });
  const reader = new FormulaReader(model, formulas, options, model.signature(options));
  const { additions } = reader;
  const inner = model.scope?.with?.(additions) ?? model;
  const changesFlow = Boolean(additions.force ?? additions.f) || Object.keys(additions.parameters).length > 0;

  const signature = (chosen: Options): Signature => {
    const own = inner.signature(chosen);
    const { outputs, integrals } = reader.measurements(own);
    const listed = (names: object, texts: CaseFormulas["outputs"] = {}): Quantity[] =>
      Object.keys(names).map((name) => ({ name, meaning: inOneLine(texts[name]) }));
    return {
      ...own,
      outputs: [...own.outputs, ...listed(outputs, formulas.outputs)],
      ...(Object.keys(integrals).length > 0 && { integrals: listed(integrals, formulas.integrals) }),
    };
  };
  return {
    ...inner,
    name: model.name,
    digest: model.digest,
    signature,
    specialise: (own, set) => inner.specialise?.(asked(own), set) ?? {},
    async derive(chosen, varying = []) {
      const [own, { withCaseKernels }] = [inner.signature(chosen), await import("../engines/case-kernels.js")];
      const wanted = { ...reader.measurements(own), distribution: Boolean(formulas.distribution) };
      return withCaseKernels(await inner.derive(chosen, varying), own, additions, wanted, varying);
    },
    evidence: async (chosen, auditor) =>
      (await import("./extended-evidence.js")).evidenceWith(model, inner, additions, chosen, auditor),
    references: changesFlow ? undefined : inner.references,
    warnings: (chosen, problem, own) => [...(inner.warnings?.(chosen, problem, own) ?? []), ...jumpWarnings(formulas)],
  };
}

/** A model that fits itself to its relaxation time gets one, from those initial fields that are numbers. */
function typicalValues({ parameters = {}, constants }: CaseFormulas, { initial = {} }: Setup): Record<string, number> {
  const entries = Object.entries(parameters).map(([name, text]) => {
    const known = Object.fromEntries(
      wordsIn(text)
        .filter(isFreeName)
        .map((word) => [word, constants?.[word] ?? (typeof initial[word] === "number" ? initial[word] : 1)]),
    );
    try {
      const value = evaluateLong(
        parseFormula(String(text), Object.keys(known)),
        (word) => new Working(known[word]),
        Working,
      ).toNumber();
      return [name, value > 0 ? value : 1];
    } catch (error) {
      // The formula is refused with its place when it is read.
      if (error instanceof InputError) return [name, 1];
      throw error;
    }
  });
  return Object.fromEntries(entries);
}

function jumpWarnings({ potential }: CaseFormulas): string[] {
  return /[<>]|\b(sign|floor|ceil|round|mod)\b|%/.test(String(potential))
    ? ["the force is the slope of the potential, so a jump in that has no effect; smooth any with tanh"]
    : [];
}
