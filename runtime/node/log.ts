/** A CSV file that grows as a run goes on, with the step in its first column. */
import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { writeWhole, writing } from "./files.js";

export class Log {
  private lastStep: number;

  /** @param resumedAt Rows up to this step are kept. A column that they lacked is left empty in them. */
  constructor(
    private readonly path: string,
    columns: readonly string[],
    resumedAt: number = -1,
  ) {
    // What follows the last line end was cut off while it was written.
    const lines = resumedAt >= 0 && existsSync(path) ? readFileSync(path, "utf8").split(/\r?\n/).slice(0, -1) : [];
    const places = ["step", ...columns].map((name) => lines[0]?.split(",").indexOf(name));
    const kept = lines
      .filter((line) => parseInt(line, 10) <= resumedAt)
      .map((line) => line.split(","))
      .map((row) => places.map((place) => row[place]).join());
    this.lastStep = parseInt(kept.at(-1) ?? "-1", 10);
    writeWhole(path, `${[["step", ...columns].join(), ...kept].join("\n")}\n`);
  }

  /** A step gets only one row. */
  add(step: number, values: readonly number[]): void {
    if (step > this.lastStep) writing(this.path, () => appendFileSync(this.path, `${[step, ...values].join()}\n`));
    this.lastStep = step;
  }
}
