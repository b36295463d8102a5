/** Runs generated approximations as WebAssembly, and measures their error against long floats. The bounds are sampled. */
import { ALONE } from "../../runtime/team.js";
import { Slab } from "../../runtime/slab.js";
import { wasmBackend } from "../../runtime/wasm.js";
import { range } from "../algebra/lists.js";
import { type Long, withDigits } from "../algebra/long.js";
import { factorial, Rational } from "../algebra/rational.js";
import { compileKernel } from "../compile.js";
import type { Unit } from "../emit/unit.js";
import { assembleWasm, printWasm } from "../emit/wasm.js";
import { load, store } from "../ir/control.js";
import type { Expr } from "../ir/expression.js";
import { factsOf } from "../ir/facts.js";
import { exp, expm1, log } from "../schemes/elementary.js";
import { polylogs } from "../schemes/polylog.js";
import { type Auditor, Wide } from "./auditor.js";
import { thermalMoments } from "./thermal-integrals.js";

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
  const kernel = {
    name: "trial",
    purpose: what,
    seldom: true,
    body: outputs.map((value, n) => store("found", n, value)),
  };
  const unit: Unit = { provenance: [], kernels: [compileKernel(kernel, [])], parameters: ["degeneracy"] };
  const box = new Slab([{ from: 0, to: 1, cells: points.length }], 1, ALONE).box();
  const workspace = wasmBackend(await assembleWasm(printWasm(unit))).open(
    16 + box.stride * (outputs.length + points[0].length),
  );
  const { heap } = workspace;
  const [found, given] = [heap.subarray(16), heap.subarray(16 + box.stride * outputs.length)];
  points.forEach((point, cell) => point.forEach((value, n) => (given[box.first + n * box.stride + cell] = value)));
  workspace.bind("trial", {
    fields: { found, given },
    parameters: heap.subarray(0, 8).fill(1),
    results: heap.subarray(8, 16),
    box,
  })();

  auditor.check(
    id,
    `the generated code for ${what} is within this relative error at ${points.length} points`,
    bound,
    () => {
      for (const fact of factsOf([kernel], [])) if (auditor.has(fact.id)) auditor.value(fact.id);
      const errors = points.flatMap((point, cell) =>
        exact(point).map((value, n, all) =>
          exactly(found[box.first + n * box.stride + cell])
            .minus(value)
            .div(scale(all, n))
            .abs()
            .toNumber(),
        ),
      );
      return errors.reduce((a, b) => Math.max(a, b));
    },
  );
}

/** The approximations of `schemes` that the kernels call. */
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
  for (const statistics of ["fermi", "bose"] as const) {
    const highest = Math.max(0, ...[...routines].map((name) => Number(name?.split(`${statistics}UpTo`)[1] ?? 0)));
    if (highest === 0) continue;
    // Each series is worst at the ends of its own range: at 0 for fermions, and at -1.5 for bosons.
    const alphas =
      statistics === "fermi"
        ? [-30, -4, -1, -1 / 64, 0, 1 / 64, 0.5, 2, 8, 40]
        : [-30, -4, -1.5 - 1 / 64, -1.5, -1, -0.25, -1 / 1024];
    const integrals = ([alpha]: readonly number[]): Long[] =>
      thermalMoments(
        { dimensions: 2, sign: statistics === "fermi" ? 1 : -1, alpha: Rational.of(alpha), zeta: Rational.zero },
        highest,
        REFERENCE_DIGITS,
      ).map((moment, k) => moment.scaled(Rational.one.div(factorial(k))).toLong(Wide.precision));
    await checkApproximation(auditor, {
      id: `bound.${statistics}`,
      what: `the ${statistics === "fermi" ? "Fermi-Dirac" : "Bose-Einstein"} functions of orders 1 to ${highest}`,
      bound: 1e-14,
      points: alphas.map((alpha) => [alpha]),
      graph: ([alpha]) => polylogs(statistics, alpha, highest).slice(1),
      exact: integrals,
    });
  }
}
