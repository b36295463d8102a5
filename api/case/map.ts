import { parseMap } from "../../generator/numerics/geometry/map.js";
import { InputError } from "../../runtime/errors.js";
import type { Section } from "./section.js";

/** A case's `map` as the text of the option of that name, led by those of the case's constants that it mentions. */
export function mapOf(top: Section): string | undefined {
  if (top.entries.map === undefined) return undefined;
  const section = typeof top.entries.map === "string" ? undefined : top.section("map");
  const parts = section?.map((name) => {
    const value = String(section.entries[name]);
    if (value.includes(";")) section.refuse(name, "a number or a formula");
    return name === "shape" ? value : `${name} = ${value}`;
  });
  const text = parts ? Object.values(parts).join("; ") : String(top.entries.map);
  const constants = Object.entries(top.constants).filter(
    ([name]) =>
      new RegExp(`(?<![A-Za-z_])${name}\\b`).test(text) && !new RegExp(`(^|;)\\s*${name}\\s*=(?!=)`).test(text),
  );
  const whole = [...constants.map(([name, value]) => `${name} = ${value}`), text].join("; ");
  try {
    parseMap(whole);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, ["map", ...error.path]) : error;
  }
  return whole;
}
