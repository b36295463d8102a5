/** Runs generated approximations as WebAssembly, and measures their error against long floats. The bounds are sampled. */
import { wasmBackend } from "../../runtime/wasm.js";
import { range } from "../algebra/lists.js";
import { type Long, withDigits } from "../algebra/long.js";
import { erf as longErf } from "../algebra/special.js";
import { BUDGETS } from "../emit/kernel.js";
import type { Unit } from "../emit/unit.js";
import { assembleWasm, printWasm } from "../emit/wasm.js";
import { load, store } from "../ir/control.js";
import type { Expr } from "../ir/expression.js";
import { factsOf } from "../ir/facts.js";
import { exp, expm1, log } from "../ir/elementary.js";
import { erf } from "../numerics/erf.js";
import { PIECE_EDGES } from "../numerics/degenerate-fermi.js";
import { BOSE_SWITCH, ordersUpTo, polylogs, type QuantumStatistics } from "../numerics/polylog.js";
import { type Auditor, Wide } from "./auditor.js";
import { bindRow, unitOf } from "./single-kernel.js";
import { quantumIntegrals } from "./thermal-integrals.js";

export interface Approximation {
  readonly id: string;
  /** Such as "exp(x) from -700 to 700". */
  readonly what: string;
  readonly bound: number;
  readonly points: readonly (readonly number[])[];
  /** Parameters of the graph are 1. */
  graph(inputs: readonly Expr[]): readonly Expr[];
  exact(point: readonly number[]): readonly Long[];
  /** What each error is relative to, if not to the exact value itself. */
  scale?(exact: readonly Long[], n: number): Long;
}

/** Enough to judge a double by. */
export const REFERENCE_DIGITS = 20;

/** The value of a double itself, rather than of the short decimal that it prints as. */
export const exactly = (x: number): Long => new Wide(x.toPrecision(Math.min(100, Wide.precision)));

export async function checkApproximation(auditor: Auditor, approximation: Approximation): Promise<void> {
  const { id, what, bound, points, graph, exact, scale = (values, n) => values[n] } = approximation;
  const outputs = graph(points[0].map((_, n) => load("given", n)));
  const body = outputs.map((value, n) => store("found", n, value));
  const unit = unitOf(body, { ...BUDGETS, unroll: 0 }, ["degeneracy"]);
  const given = points[0].map((_, n) => points.map((point) => point[n]));
  const row = bindRow(wasmBackend(await assembleWasm(printWasm(unit))), unit, given, outputs.length);
  row.run();
  const found = outputs.map((_, n) => row.found(n));

  auditor.check(
    id,
    `the generated code for ${what} is within this relative error at ${points.length} points`,
    bound,
    () => {
      for (const fact of factsOf([{ name: id, purpose: what, body }], []))
        if (auditor.has(fact.id)) auditor.value(fact.id);
      const errors = points.flatMap((point, cell) =>
        exact(point).map((value, n, all) => exactly(found[n][cell]).minus(value).div(scale(all, n)).abs().toNumber()),
      );
      return errors.reduce((a, b) => Math.max(a, b));
    },
  );
}

/** The approximations of `numerics` that the kernels call. */
export async function checkRoutines(auditor: Auditor, { kernels }: Unit): Promise<void> {
  const routines = new Set(kernels.flatMap(({ layout }) => layout.procedures.map(({ name }) => name.split("_")[1])));
  const Short = withDigits(REFERENCE_DIGITS + 10);
  const spread = range(161).map((n) => [700 * (n / 80 - 1.003) ** 5]);
  if (routines.has("exp")) {
    const exact = ([x]: readonly number[]): Long[] => [0, 1].map((less) => new Short(exactly(x)).exp().minus(less));
    await checkApproximation(auditor, {
      id: "bound.exp",
      what: "exp(x) and exp(x) - 1, for |x| up to 700,",
      bound: 1e-15,
      points: spread.slice(1),
      graph: ([x]) => [exp(x), expm1(x)],
      exact,
    });
  }
  if (routines.has("log")) {
    const points = spread.slice(1).map(([x]) => [Math.exp(x)]);
    await checkApproximation(auditor, {
      id: "bound.log",
      what: "ln(x), for x from 1e-290 to 1e290,",
      bound: 1e-15,
      points,
      graph: ([x]) => [log(x)],
      exact: ([x]) => [new Short(exactly(x)).ln()],
    });
  }
  if (auditor.has("erf.term[0]")) {
    await checkApproximation(auditor, {
      id: "bound.erf",
      what: "erf(x), for |x| up to 8 and measured against 1,",
      bound: 1e-15,
      points: range(161).map((n) => [8 * (n / 80 - 1) * Math.abs(n / 80 - 1)]),
      graph: ([x]) => [erf(x)[0]],
      exact: ([x]) => [longErf(new Short(exactly(x)))],
      scale: () => new Wide(1),
    });
  }
  for (const statistics of ["fermi", "bose"] as const) {
    const orders = [...routines].flatMap((name) => {
      const [, count, halves] = new RegExp(`^${statistics}UpTo(\\d+)(Halves)?$`).exec(name) ?? [];
      return count ? [Number(count) / (halves ? 2 : 1)] : [];
    });
    for (const fraction of [0, 0.5]) {
      const highest = Math.max(0, ...orders.filter((order) => order % 1 === fraction));
      if (highest > 0) await checkQuantumFunctions(auditor, statistics, highest);
    }
  }
}

/** Each series is worst at the ends of its own range, so those are the points. */
async function checkQuantumFunctions(auditor: Auditor, statistics: QuantumStatistics, highest: number): Promise<void> {
  const [whole, sign] = [Number.isInteger(highest), statistics === "fermi" ? 1 : -1];
  const edges = sign < 0 ? [BOSE_SWITCH] : whole ? [0] : PIECE_EDGES;
  const others = sign < 0 ? [-30, -4, -1, -0.25, -1 / 1024] : [-30, -4, -1, ...(whole ? [0.5, 2, 8, 40] : [100])];
  await checkApproximation(auditor, {
    id: `bound.${statistics}${whole ? "" : "Halves"}`,
    what: `the ${sign > 0 ? "Fermi-Dirac" : "Bose-Einstein"} functions of orders ${ordersUpTo(highest)[1]} to ${highest}`,
    bound: 1e-14,
    points: [...edges.flatMap((edge) => [edge - 1 / 1024, edge]), ...others].map((alpha) => [alpha]),
    graph: ([alpha]) => polylogs(statistics, alpha, highest).slice(1),
    exact: ([alpha]) => quantumIntegrals(sign, alpha, highest, REFERENCE_DIGITS),
  });
}
