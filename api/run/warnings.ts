/** What a run has seen that puts its result in doubt. */
import type { Signature } from "../../runtime/description.js";
import type { Readings } from "../../runtime/node/readings.js";
import { counted } from "./resources.js";
import type { Summary } from "./summary.js";

/**
 * A run is far from a solution that it should meet if an output's mean distance is above this share of its mean size.
 * Any grid smears a shock, and a thin shell behind one by a tenth.
 */
const FAR = { onGrid: 0.15, homogeneous: 0.02 };
/** In a degenerate gas it turns the least error of the temperature into a large factor. */
const EXPONENTIAL = "fugacity";

export const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;

/** By the name of the gauge that has passed its limit, or of the repair that has been made. */
export function warningsOn({ gauges = [], repairs = [] }: Signature, readings: Readings): Map<string, string> {
  const warnings = new Map<string, string>();
  for (const { name, meaning, limit, advice } of gauges)
    if (readings[name] > limit) warnings.set(name, `warning: ${percent(readings[name])} ${meaning}; ${advice}`);
  for (const { name, meaning } of repairs)
    if (readings[name] > 0) warnings.set(name, `warning: ${counted(readings[name], "time")}, ${meaning}`);
  return warnings;
}

/** For each solution that the run should meet, and is far from. */
export function misses({ status, grid, differences, expected = [] }: Summary): string[] {
  if (status !== "finished") return [];
  const limit = grid.length > 0 ? FAR.onGrid : FAR.homogeneous;
  return expected.flatMap((name) => {
    const far = Object.entries(differences[name]).flatMap(([output, { relative = 0 }]) =>
      relative > limit && output !== EXPONENTIAL ? [`${output} by ${percent(relative)}`] : [],
    );
    return far.length > 0 ? [`warning: the run misses the ${name} solution, on average: ${far.join(", ")}`] : [];
  });
}

/** Tells of each doubt when it arises, and again at the end if its figure has changed. */
export class Warner {
  private readonly told: Map<string, string> = new Map();

  constructor(
    private readonly signature: Signature,
    private readonly notify: (message: string) => void,
  ) {}

  onTheWay(readings: Readings): void {
    for (const [name, warning] of warningsOn(this.signature, readings)) {
      if (this.told.has(name)) continue;
      this.told.set(name, warning);
      this.notify(warning);
    }
  }

  atTheEnd(readings: Readings): void {
    for (const [name, warning] of warningsOn(this.signature, readings))
      if (this.told.get(name) !== warning) this.notify(warning);
  }
}
