import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { memoised } from "../algebra/lists.js";
import { packagePath } from "../installation.js";

/** Its build in one file loads in a third of the time. */
const Handlebars = createRequire(import.meta.url)("handlebars/dist/handlebars.js") as typeof import("handlebars");

const template = memoised((name: string) =>
  Handlebars.compile(readFileSync(packagePath("templates", `${name}.hbs`), "utf8"), { noEscape: true, strict: true }),
);

/** Fills in templates/NAME.hbs. Values go in as they are, so callers make them safe for their place. */
export function render(name: string, values: object): string {
  return template(name)(values);
}
