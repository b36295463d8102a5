/** The text of a template, cut into equations. A template is read once, however often it is evaluated. */
import { type Formula, parseNotation, wordsOf } from "../algebra/formula.js";
import { remember } from "../algebra/lists.js";

/** `name =`, `name[i][j] =` or `name(x, y) =`. */
const LEFT_SIDE = /^\s*([A-Za-z]\w*)((?:\[[A-Za-z]\w*\])*)(?:\(([\w\s,]+)\))?\s*=(?!=)/;

/** A row goes on with the one before if a sign joins them, or a bracket is open. */
const continues = (before: string, row: string): boolean =>
  /^\s*([-+*/?:<>]|(and|or)\b)/.test(row) ||
  /([-+*/?:<>=]|\b(and|or))\s*$/.test(before) ||
  before.split("(").length > before.split(")").length;

/** What `${...}` is called in the text. */
export const holeName = (position: number): string => `_${position}`;

export class Line {
  /** Empty for a formula that stands by itself. */
  readonly name: string;
  readonly indices: readonly string[];
  /** Those of a function. */
  readonly parameters: readonly string[];
  /** Of the right side. */
  readonly words: readonly string[];
  private readonly right: string;
  private readonly parsed: Map<string, Formula> = new Map();

  constructor(readonly text: string) {
    const [left = "", name = "", indices = "", parameters = ""] = LEFT_SIDE.exec(text) ?? [];
    this.name = name;
    this.indices = indices.match(/\w+/g) ?? [];
    this.parameters = parameters.match(/\w+/g) ?? [];
    this.right = text.slice(left.length).trim();
    this.words = [...new Set(wordsOf(this.right))].filter((word) => !["and", "or", "not"].includes(word));
  }

  /** Whether `f (x)` is a call or a product depends on what f is. */
  formula(functions: readonly string[]): Formula {
    return remember(this.parsed, functions.join(), () => {
      try {
        return parseNotation(this.right, functions);
      } catch (error) {
        throw new SyntaxError((error as Error).message, { cause: error });
      }
    });
  }
}

const known = new WeakMap<TemplateStringsArray, readonly Line[]>();

export function linesOf(template: TemplateStringsArray): readonly Line[] {
  return remember(known, template, () => {
    const whole = template.reduce((text, part, n) => `${text} ${holeName(n - 1)} ${part}`);
    const texts: string[] = [];
    for (const row of whole.replace(/#.*/g, "").split("\n")) {
      if (row.trim() === "") continue;
      texts.push(texts.length > 0 && continues(texts[texts.length - 1], row) ? `${texts.pop()} ${row}` : row);
    }
    return texts.map((text) => new Line(text.trim().replace(/\s+/g, " ")));
  });
}
