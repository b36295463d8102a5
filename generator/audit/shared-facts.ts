/** Checks of the facts that come from `numerics`, whichever model uses them. */
import { memoised, range } from "../algebra/lists.js";
import { type Long, pi, power, total } from "../algebra/long.js";
import { gamma } from "../algebra/special.js";
import { type Auditor, discrepancy, type Pair, Wide } from "./auditor.js";
import { dotLong } from "./rules.js";
import { quantumIntegrals } from "./thermal-integrals.js";

export function checkSharedFacts(auditor: Auditor): void {
  checkZetas(auditor);
  if (auditor.has("ln2.head")) {
    auditor.equal("ln2.split", "the two parts of ln 2 add up to it, and the first has 32 bits", () => {
      const head = auditor.value("ln2.head");
      return [
        [head.plus(auditor.value("ln2.tail")), Wide.ln(2)],
        [
          head,
          head
            .times(2 ** 32)
            .round()
            .div(2 ** 32),
        ],
      ];
    });
  }
  if (auditor.has("weno.curvature")) checkWeno(auditor);
  if (auditor.has("weno3.weight[0]")) checkWeno3(auditor);
  if (auditor.has("imex.explicit[0][0]")) checkTableaus(auditor);
}

function checkZetas(auditor: Auditor): void {
  const facts = auditor.ids(/^z?eta(Halves)?\[/).map((id) => {
    const index = Number(/\[(.*)\]/.exec(id)?.[1].replace("minus", "-"));
    return { id, s: id.includes("Halves") ? index / 2 : index };
  });
  if (facts.length === 0) return;
  const highest = Math.ceil(Math.max(...facts.map(({ s }) => Math.max(s, 1 - s))));
  const integrals = memoised((fraction: number) => quantumIntegrals(1, 0, highest + fraction, Wide.precision - 10));
  const halving = (s: number): Long => Wide.sub(1, power(new Wide(2), 1 - s));
  const eta = (s: number): Long => (s > 0 ? new Wide(integrals(s % 1)[Math.ceil(s) - 1]) : zeta(s).times(halving(s)));
  // Below 0 by Riemann's functional equation, whose cosine is that of a multiple of π/4.
  const reflected = (s: number): Long => {
    const cosine = Wide.sqrt([4, 2, 0, 2][(2 * s) % 4]).times(Math.sign(Math.cos((Math.PI * s) / 2)));
    return zeta(s)
      .times(gamma(new Wide(s)))
      .times(cosine)
      .div(power(pi(Wide).times(2), s));
  };
  const zeta = (s: number): Long => (s > 0 ? eta(s).div(halving(s)) : s === 0 ? new Wide(-0.5) : reflected(1 - s));
  auditor.equal("zeta.integrals", "each eta and zeta equals its Fermi-Dirac integral", () =>
    facts.map(({ id, s }): Pair => [auditor.value(id), id.startsWith("eta") ? eta(s) : zeta(s)]),
  );
}

function checkWeno(auditor: Auditor): void {
  const averages = (k: number): Long[] =>
    range(5).map((cell) =>
      Wide.pow(cell - 1.5, k + 1)
        .minus(Wide.pow(cell - 2.5, k + 1))
        .div(k + 1),
    );
  const applied = (kind: string, r: number, k: number): Long =>
    dotLong(
      [0, 1].map((n) => auditor.value(`weno.${kind}[${r}][${n}]`, 0)),
      [0, 1].map((n) => averages(k)[r + n + 1].minus(averages(k)[r + n])),
    );
  const face = (r: number, k: number): Long => averages(k)[2].plus(applied("face", r, k));
  const blended = (k: number): Pair => [
    total(range(3).map((r) => auditor.value(`weno.weight[${r}]`).times(face(r, k)))),
    0.5 ** k,
  ];

  auditor.equal(
    "weno.exact",
    "each stencil gives the face value and slope of a parabola, and their blend the face value of a quartic",
    () => [
      ...range(3).flatMap((r) =>
        [1, 2].flatMap((k): Pair[] => [
          [face(r, k), 0.5 ** k],
          [applied("slope", r, k), 2 - k],
        ]),
      ),
      ...range(5).map(blended),
      // The roughness of x²/2 is the integral of x² + 1 over the cell.
      [auditor.value("weno.curvature"), averages(2)[2].plus(1)],
    ],
    1,
  );
  auditor.check("weno.sharp", "the blend is not exact for a quintic", 1e-3, () => discrepancy([blended(5)]), true);
}

/** The averages of x and of x² rise by 1 and 1, and by -1 and 1, from cell to cell. In the middle they are 0 and 1/12. */
function checkWeno3(auditor: Auditor): void {
  auditor.equal("weno3.exact", "the blend of the two lines gives the face value of a parabola", () => {
    const [behind, ahead] = [0, 1].map((r) => auditor.value(`weno3.weight[${r}]`));
    return [
      [behind.plus(ahead).div(2), 0.5],
      [ahead.minus(behind).div(2).plus(Wide.div(1, 12)), 0.25],
    ];
  });
}

/** The conditions of Runge-Kutta pairs whose two tableaus have the same row sums, and whose last rows are their weights. */
function checkTableaus(auditor: Auditor): void {
  const stages = auditor.ids(/^imex\.explicit\[\d+\]\[0\]$/).length;
  const order = Math.min(stages, 3);
  const conditions = (): Pair[][] => {
    const tableaus = ["explicit", "implicit"].map((part, shift) =>
      range(stages + 1).map((row) =>
        range(stages + 1).map((column) => auditor.value(`imex.${part}[${row - 1}][${column - shift}]`, 0)),
      ),
    );
    const times = tableaus[0].map(total);
    const powers = (k: number): Pair[] =>
      tableaus.map((a) => [
        dotLong(
          a[stages],
          times.map((c) => c.pow(k)),
        ),
        Wide.div(1, k + 1),
      ]);
    const nested = tableaus.flatMap((a) =>
      tableaus.map((b): Pair => [
        dotLong(
          a[stages],
          b.map((row) => dotLong(row, times)),
        ),
        Wide.div(1, 6),
      ]),
    );
    return [
      [...powers(0), ...tableaus[1].map((row, n): Pair => [total(row), times[n]])],
      powers(1),
      [...powers(2), ...nested],
      powers(3),
    ];
  };
  auditor.equal("imex.order", `the two tableaus meet the conditions of order ${order} together`, () =>
    conditions().slice(0, order).flat(),
  );
  auditor.check(
    "imex.sharp",
    `they miss those of order ${order + 1}`,
    1e-3,
    () => discrepancy(conditions()[order]),
    true,
  );
}
