import { readFileSync } from "node:fs";
import Handlebars from "handlebars";
import { memoised } from "../algebra/lists.js";
import { packagePath } from "../installation.js";

const template = memoised((name: string) =>
  Handlebars.compile(readFileSync(packagePath("templates", `${name}.hbs`), "utf8"), { noEscape: true, strict: true }),
);

/** Fills in templates/NAME.hbs. Values go in as they are, so callers make them safe for their place. */
export function render(name: string, values: object): string {
  return template(name)(values);
}
