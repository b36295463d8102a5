import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Audit } from "../../generator/audit/report.js";
import { render } from "../../generator/emit/templates.js";
import { InputError, unknownName } from "../../runtime/errors.js";
import { texEquation, texFormula, texText } from "./tex.js";
import { viewOf } from "./view.js";

const FORMATS = { text, json, latex, html };
export type AuditFormat = keyof typeof FORMATS;

export function checkFormat(format: string): asserts format is AuditFormat {
  if (!Object.hasOwn(FORMATS, format)) throw new InputError(unknownName("format", format, Object.keys(FORMATS)));
}

/** An audit as a whole document. The HTML needs no other file and no network. */
export async function formatAudit(audit: Audit, format: AuditFormat = "text"): Promise<string> {
  checkFormat(format);
  return FORMATS[format](audit);
}

function text(audit: Audit): string {
  const plain = (words: string): string => words.replace(/[\s\p{Cc}]+/gu, " ");
  const equation = (left: string, right: string): string => `${left} = ${right}`;
  return render("audit.txt", viewOf(audit, { text: plain, code: plain, math: plain, equation }));
}

function json(audit: Audit): string {
  return `${JSON.stringify(audit, null, 2)}\n`;
}

function latex(audit: Audit): string {
  // Long numbers and ids may be broken after every 40 characters.
  const code = (words: string): string =>
    `\\texttt{${(words.match(/.{1,40}/gsu) ?? []).map(texText).join("\\allowbreak{}")}}`;
  const math = (formula: string): string => `$${texFormula(formula).replace(/\d{40}(?=\d)/g, "$&\\allowbreak ")}$`;
  const equation = (left: string, right: string): string => `$${texEquation(left, right)}$`;
  return render("audit.tex", viewOf(audit, { text: texText, code, math, equation }));
}

const escaped = (words: string): string => words.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

async function html(audit: Audit): Promise<string> {
  const [{ default: katex }, { drawPanels }] = await Promise.all([import("katex"), import("../plot/panels.js")]);
  const typeset = (plain: string, tex: string): string =>
    `<span title="${escaped(plain)}">${katex.renderToString(tex, { strict: "ignore" })}</span>`;
  const view = viewOf(audit, {
    text: escaped,
    code: (words) => `<code>${escaped(words)}</code>`,
    math: (formula) => typeset(formula, texFormula(formula)),
    equation: (left, right) => typeset(`${left} = ${right}`, texEquation(left, right)),
  });
  const pictures = await Promise.all(audit.pictures.map((picture) => drawPanels(picture.title, [picture])));
  return render("audit.html", { ...view, pictures, katex: katexStyle() });
}

/** KaTeX's style sheet, with the fonts that formulas use written into it. */
function katexStyle(): string {
  const read = (path: string): Buffer => readFileSync(createRequire(import.meta.url).resolve(`katex/dist/${path}`));
  return read("katex.min.css")
    .toString()
    .replace(/@font-face\{([^}]*?)src:url\((.*?)\)[^}]*\}/g, (_, face: string, path: string) =>
      /Main-Regular|Math-Italic|Size/.test(path)
        ? `@font-face{${face}src:url(data:font/woff2;base64,${read(path).toString("base64")})}`
        : "",
    );
}
