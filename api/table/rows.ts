/** A table as people and spreadsheets write it: any titles, then a header, then rows of numbers or formulas. */
import { CsvError, parse } from "csv-parse/sync";
import { parseFormula } from "../../generator/algebra/formula.js";
import { toProfile } from "../../generator/algebra/formula-double.js";
import { InputError } from "../../runtime/errors.js";
import { linesOf } from "../../generator/text/lines.js";

const MOST_BYTES = 2 ** 36;
const MOST_TITLE_LINES = 200;
/** A space stands for any run of spaces and tabs. */
const DELIMITERS = ["\t", ";", "|", ",", " "];

export interface Column {
  /** As it was typed, without any unit. */
  readonly name: string;
  /** From a heading such as "x (fm)". */
  readonly unit?: string;
}

interface Header {
  readonly delimiter: string;
  readonly columns: readonly Column[];
}

/** Empty, or a comment. A spreadsheet's errors, such as #N/A and #DIV/0!, are neither. */
const isBlank = (line: string): boolean => /^[\s,;|"]*(#(?![A-Z][A-Z/0]*[!?]|N\/?A\b|NV\b|#+[,;\t])|$)/.test(line);

/** Formulas that mean something else in a table: Fortran's 1.0-100, the date 2026-12-21, and (0.5) for a negative number. */
const FALSE_FORMULA = /^[-+]?[\d.]+([-+]\d+)+$|^\([\d.,eE+-]+\)$/;

export class Rows {
  readonly columns: readonly Column[];
  private readonly lines: Generator<string, void>;
  private readonly delimiter: string;
  private line: number;
  /** The rows that were read in the search for the header. */
  private readonly ahead: readonly string[];

  /** @param isKnown Tells the names by which the header is found. */
  constructor(
    private readonly path: string,
    isKnown: (name: string) => boolean,
    wanted: string,
  ) {
    this.lines = linesOf(path, "table", MOST_BYTES);
    const head: string[] = [];
    for (let next; head.length < MOST_TITLE_LINES && !(next = this.lines.next()).done;) head.push(next.value);
    // A title may mention a field too, so the header is the last of the lines that name most.
    const headers = head.map((line) => headerIn(line, isKnown));
    const scores = headers.map((header) => header?.columns.filter(({ name }) => isKnown(name)).length ?? 0);
    this.line = scores.lastIndexOf(Math.max(...scores)) + 1;
    const header = headers[this.line - 1];
    if (!header) {
      this.close();
      throw new InputError(`${path} has no header that names ${wanted}`);
    }
    [this.columns, this.delimiter, this.ahead] = [header.columns, header.delimiter, head.slice(this.line)];
  }

  /** Calls `take` with the values of the chosen columns in each row. The array is used again. */
  read(chosen: readonly number[], take: (values: Float64Array) => void): void {
    const values = new Float64Array(chosen.length);
    const visit = (line: string): void => {
      this.line++;
      if (isBlank(line)) return;
      const cells = cellsOf(line, this.delimiter) ?? this.refuse("its quotes do not match");
      if (cells.length > this.columns.length && cells.slice(this.columns.length).some(Boolean)) {
        const hint = this.delimiter === "," ? "; decimal commas need semicolons between the cells" : "";
        this.refuse(`the row has ${cells.length} cells and the header ${this.columns.length}${hint}`);
      }
      if (cells.length < this.columns.findLastIndex(({ name }) => name) + 1)
        this.refuse(`the row has only ${cells.length} of the header's ${this.columns.length} cells`);
      chosen.forEach((column, n) => (values[n] = this.numberIn(cells[column], this.columns[column].name)));
      take(values);
    };
    this.ahead.forEach(visit);
    for (const line of this.lines) visit(line);
  }

  close(): void {
    this.lines.return();
  }

  private numberIn(cell: string, column: string): number {
    // Only where commas do not part the cells is a comma between digits certain to be a decimal mark.
    const text = this.delimiter === "," ? cell : cell.replace(/^([-+−–]?\d*),(?=\d)/, "$1.");
    if (text === "") this.refuse(`${column} is empty`);
    let value = /^[-+.\deE]+$/.test(text) ? Number(text) : NaN;
    if (Number.isNaN(value) && !FALSE_FORMULA.test(text)) {
      try {
        value = toProfile(parseFormula(text, []), {}) as number;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.refuse(`${column} is no number: ${error.message}`);
      }
    }
    return Number.isFinite(value)
      ? value
      : this.refuse(`${column} must be a finite number, but is ${JSON.stringify(cell)}`);
  }

  private refuse(problem: string): never {
    throw new InputError(`${this.path}:${this.line}: ${problem}`);
  }
}

/** NumPy and gnuplot put a # before the header. */
function headerIn(line: string, isKnown: (name: string) => boolean): Header | undefined {
  if (line.length > 10_000) return undefined;
  for (const delimiter of DELIMITERS) {
    const text = line.replace(/^\s*[#%]+ */, "");
    const columns = (cellsOf(delimiter === " " ? text.replace(/ +(?=[([])/g, "") : text, delimiter) ?? []).map(
      (cell): Column => {
        const [, name, unit] = /^(.*?)(?:[([](.*)[)\]])?$/s.exec(cell) as RegExpExecArray;
        return { name: name.trim(), unit: unit?.trim() };
      },
    );
    if (columns.length > 1 && columns.some(({ name }) => isKnown(name))) return { delimiter, columns };
  }
  const name = line.replace(/^[\s#%"]+|[\s"]+$/g, "");
  return isKnown(name) ? { delimiter: ";", columns: [{ name }] } : undefined;
}

function cellsOf(line: string, delimiter: string): string[] | undefined {
  const text = delimiter === " " ? line.trim().replace(/\s+/g, " ") : line;
  try {
    const cells = text.includes('"') ? parse(text, { delimiter, trim: true })[0] : text.split(delimiter);
    return cells?.map((cell) => cell.trim());
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}
