/** The paper's identities as it prints them, proved on plain 2×2 entries. The solver is built from none of them. */
import { range } from "../../algebra/lists.js";
import { Polynomial } from "../../algebra/polynomial.js";
import type { Auditor } from "../../audit/auditor.js";
import { GAIN, HAMILTONIAN, INTEGRAND, LOSS, SOURCE, type SpinOptions } from "./options.js";
import {
  type Basis,
  difference,
  evaluate,
  type Gaussian,
  type Matrix,
  multipleOf,
  type Notation,
  number,
  product,
  symmetrised,
  totalOf,
} from "./pauli.js";

const conjugate = ([a, b]: Gaussian): Gaussian => [a, b.times(-1)];

/** The entries row by row, with the product that is taught in school. */
export const ENTRIES: Basis = {
  of: ([w0, w1, w2, w3]) => [
    [w0.plus(w3), Polynomial.zero],
    [w1, w2.times(-1)],
    [w1, w2],
    [w0.minus(w3), Polynomial.zero],
  ],
  times: (a, b) => range(4).map((n) => totalOf([0, 1].map((k) => product(a[(n & 2) + k], b[2 * k + (n & 1)])))),
  trace: (a) => totalOf([a[0], a[3]]),
  hermitian: ([a, b, c, d]) =>
    [a[0].plus(d[0]), b[0].plus(c[0]), c[1].minus(b[1]), a[0].minus(d[0])].map((twice) => twice.div(2)),
};

const { of, times, hermitian } = ENTRIES;
const scalar = (value: Polynomial): Matrix => multipleOf(ENTRIES, [value, Polynomial.zero]);
const lowered = (a: Matrix): Polynomial[] => hermitian(a).map((part, k) => part.times(k === 0 ? 1 : -1));
const plus = (a: Matrix, b: Matrix): Matrix => a.map((entry, n) => totalOf([entry, b[n]]));

/** Eqs. 30 to 33. */
const FUNCTIONS: Notation["functions"] = {
  hc: (a) => plus(a, [a[0], a[2], a[1], a[3]].map(conjugate)),
  commutator: (a, b) => difference(times(a, b), times(b, a)),
  anticommutator: (a, b) => plus(times(a, b), times(b, a)),
  scalar: (a) => scalar(hermitian(a)[0]),
  lowered: (a) => of(lowered(a)),
  inner: (a, b) => scalar(Polynomial.sum(hermitian(a).map((part, k) => part.times(lowered(b)[k])))),
  cross: (a, b) => {
    const [u, v] = [hermitian(a).slice(1), hermitian(b).slice(1)];
    const minor = (i: number, j: number): Polynomial => u[i].times(v[j]).minus(u[j].times(v[i]));
    return of([Polynomial.zero, minor(1, 2), minor(2, 0), minor(0, 1)]);
  },
};

const SHELL = "(scalar(W3) + scalar(W4) - 1)";
const QUARTIC = [
  "-(1 - W1) W3 (1 - W2) W4 - W4 (1 - W2) W3 (1 - W1) + W1 (1 - W3) W2 (1 - W4) + (1 - W4) W2 (1 - W3) W1",
  "((1 - W1) W3 + W3 (1 - W1)) tr((1 - W2) W4) - (W1 (1 - W3) + (1 - W3) W1) tr(W2 (1 - W4))",
].join(" + ");

interface Printed {
  readonly equation: number;
  readonly left: string;
  readonly right: string;
  readonly meaning: string;
  /** It holds where every W is a multiple of the identity. */
  readonly unpolarised?: true;
}

const OF_MATRICES: readonly Printed[] = [
  {
    equation: 36,
    meaning: "the anticommutator",
    left: "anticommutator(W1, W2)",
    right: "2 (scalar(W1) W2 + scalar(W2) W1 - inner(W1, W2))",
  },
  { equation: 38, meaning: "the commutator", left: "-i commutator(W2, W1)", right: "2 cross(W2, W1)" },
];

const OF_HAMILTONIAN: readonly Printed[] = [
  {
    equation: 37,
    meaning: "the integrand H of Eq. 6",
    left: HAMILTONIAN,
    right: `inner(W2, W2) - inner(W3 - W2, W4 - W2) - ${SHELL} W2`,
  },
  {
    equation: 39,
    meaning: "the integrand of Cc",
    left: "-i commutator(H, W1)",
    right: `i ${SHELL} commutator(W2, W1)`,
  },
  { equation: 5, meaning: "Cc vanishes", left: "-i commutator(H, W1)", right: "0", unpolarised: true },
];

const OF_INTEGRAND: readonly Printed[] = [
  { equation: 10, meaning: "the integrand A of Eq. 8 in its quartic form", left: "hc(A)", right: QUARTIC },
  { equation: 34, meaning: "the gain", left: `hc(${GAIN})`, right: "2 inner(W3, W4) (1 - lowered(W2))" },
  { equation: 35, meaning: "the loss", left: `hc(-${LOSS})`, right: `hc(-(inner(W3, W4) - ${SHELL} lowered(W2)) W1)` },
  {
    equation: 40,
    meaning: "the integrand of Cd",
    left: "hc(A)",
    right: `2 inner(W3, W4) (1 - W1 - lowered(W2)) + ${SHELL} anticommutator(W1, lowered(W2))`,
  },
  {
    equation: 10,
    meaning: "Cd is the scalar operator of Uehling and Uhlenbeck",
    left: "hc(A)",
    right: "2 (W3 W4 (1 - W1) (1 - W2) - W1 W2 (1 - W3) (1 - W4))",
    unpolarised: true,
  },
];

/** The number of terms by which two formulas differ, in the mean over v3 and v4 trading places. */
export function termsBetween(
  left: string,
  right: string,
  { hamiltonian, integrand }: SpinOptions,
  unpolarised: boolean = false,
): number {
  const names = {
    i: multipleOf(ENTRIES, number(0, 1)),
    H: evaluate(ENTRIES, String(hamiltonian)),
    A: evaluate(ENTRIES, String(integrand)),
  };
  const [a, b] = [left, right].map((text) => evaluate(ENTRIES, text, { names, functions: FUNCTIONS }));
  return difference(a, b)
    .flat()
    .flatMap((part) => symmetrised(part).terms)
    .filter(({ powers }) => !unpolarised || Object.keys(powers).every((symbol) => symbol.endsWith("0"))).length;
}

/** Those about an integrand that the user has replaced are left out. */
export function proveIdentities(options: SpinOptions, auditor: Auditor): void {
  const chosen = [
    ...OF_MATRICES,
    ...(options.hamiltonian === HAMILTONIAN ? OF_HAMILTONIAN : []),
    ...(options.integrand === INTEGRAND ? OF_INTEGRAND : []),
  ].sort((a, b) => Number(a.unpolarised ?? 0) - Number(b.unpolarised ?? 0) || a.equation - b.equation);
  for (const { equation, left, right, meaning, unpolarised } of chosen) {
    const where = unpolarised ? "where every W is a multiple of 1, " : "";
    const mean = /W3|A|H/.test(left) && !unpolarised ? ", in the mean over v3 and v4 trading places" : "";
    auditor.identity(
      {
        id: `${unpolarised ? "scalar" : "pauli"}.eq${equation}`,
        left,
        right,
        meaning: where + meaning + mean,
        source: `${SOURCE}, Eq. ${equation}`,
      },
      () => termsBetween(left, right, options, unpolarised),
    );
  }
}
