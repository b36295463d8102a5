import { aligned } from "./columns.js";
import type { Summary } from "../api/run/summary.js";
import { percent } from "../api/run/warnings.js";

/** From here on a distance is also given as a share of the solution. */
const NOTABLE = 0.001;

/** What the command line prints when a run has come to its end. */
export function describeRun(
  { steps, time, steppingSeconds, residual, totals, differences, estimates, walls, contacts, integrals }: Summary,
  out: string,
): string {
  const digits = (value: number, count: number): string => String(Number(value.toPrecision(count)));
  const balance = Object.entries(totals.start).map(([name, start]) => [
    name,
    digits(start, 12),
    digits(totals.end[name], 12),
  ]);
  const means = Object.entries(estimates ?? {}).map(([name, { mean, error }]) => [
    name,
    digits(mean, 6),
    error?.toExponential(1) ?? "needs 2 replicas",
  ]);
  const bySide = (what: string, sides?: Summary["walls"]): string[] => {
    const rows = Object.entries(sides ?? {}).map(([side, sums]) => [
      side,
      ...Object.values(sums).map((sum) => digits(sum, 6)),
    ]);
    return sides ? [aligned([[what, ...Object.keys(Object.values(sides)[0])], ...rows], "  ")] : [];
  };
  const distances = Object.entries(differences).map(([name, outputs]) => {
    const parts = Object.entries(outputs).map(([output, { mean, relative, undefinedRows }]) => {
      const notes = [
        ...(relative !== undefined && relative >= NOTABLE ? [percent(relative)] : []),
        ...(undefinedRows > 0 ? [`undefined in ${undefinedRows} rows`] : []),
      ];
      return `${output} ${mean.toExponential(1)}${notes.length > 0 ? ` (${notes.join("; ")})` : ""}`;
    });
    return `Mean distance from the ${name} solution: ${parts.join(", ")}`;
  });
  return [
    `${steps} steps to t = ${digits(time, 10)} in ${digits(steppingSeconds, 3)} s${residual === undefined ? "" : `, residual ${residual.toExponential(1)}`}`,
    ...(balance.length > 0 ? [aligned([["total", "start", "end"], ...balance], "  ")] : []),
    ...(estimates ? [aligned([["output", "mean", "error"], ...means], "  ")] : []),
    ...bySide("wall", walls),
    ...bySide("contact", contacts),
    ...(integrals
      ? [
          aligned(
            [["integral", "end"], ...Object.entries(integrals).map(([name, value]) => [name, digits(value, 10)])],
            "  ",
          ),
        ]
      : []),
    ...distances,
    `Results are in ${out}`,
  ].join("\n");
}
