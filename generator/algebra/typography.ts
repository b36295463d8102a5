/** The signs of typeset text, as they arrive when a formula is pasted from a paper. */
import { InputError } from "../../runtime/errors.js";

const SIGNS: readonly (readonly [RegExp, string])[] = [
  [/[\u2010-\u2014−]/g, "-"],
  [/[×·⋅∙∗]/g, "*"],
  [/[÷⁄∕]/g, "/"],
  [/≤/g, "<="],
  [/≥/g, ">="],
  [/≠/g, "!="],
];

/** A PDF reader often copies 10⁻³ as 10−3 and 10³ as 103, which would be read as other numbers. */
const FLATTENED = /(?:[×·]\s*10(?:[-−–]\d+|[2-9])|(?<![\w.^])10[−–]\d+)(?![\w.^⁰¹²³⁴-⁹⁻])/u;

export function plainText(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  const [flattened] = FLATTENED.exec(text) ?? [];
  if (flattened) {
    const power = flattened.replace(/^.*?10/, "").replace(/[−–]/, "-");
    throw new InputError(
      `${JSON.stringify(flattened)} looks like a power of ten that has lost its raising; write 10^${power}, or use plain signs`,
    );
  }
  // The normal form has plain letters for italic ones, and plain digits for raised ones. It would make 11/2 of 1½.
  const lowered = text.replace(/[⁺⁻]?[⁰¹²³⁴-⁹]+/g, "^$&").replace(/[^¼-¾⅐-⅞]+/g, (part) => part.normalize("NFKC"));
  return SIGNS.reduce((plain, [pattern, sign]) => plain.replace(pattern, sign), lowered);
}
