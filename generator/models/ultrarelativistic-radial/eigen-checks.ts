/** The eigensystem against a Jacobian from differences of the printed flux, and against the closed forms of Appendix B. */
import { range } from "../../algebra/lists.js";
import { FACT_DIGITS, type Long, withDigits } from "../../algebra/long.js";
import { type Auditor, type Pair, type Point, Wide } from "../../audit/auditor.js";
import { dotLong } from "../../audit/rules.js";
import type { Expr } from "../../ir/expression.js";
import { fold } from "../../ir/fold.js";
import { inLongs } from "../../notation/longs.js";
import { eigensystemAt, OBLIQUE } from "./eigensystem.js";
import { SOURCE } from "./options.js";

const Longer = withDigits(2 * FACT_DIGITS + 20);

/** Eqs. B.2 and B.15b. */
function printedFlux(w: readonly Long[]): Long[] {
  const { p, vectors } = inLongs(Longer).equations({ M: w.slice(0, -1), E: w[w.length - 1] })`
    p          = (sqrt(4 E^2 - 3 dot(M, M)) - E) / 3
    carried[i] = M[i] M[0] / (E + p)`;
  return [...vectors.carried.with(0, vectors.carried[0].plus(p)), w[0]];
}

function checkPairs(auditor: Auditor, dimensions: number): void {
  const u = OBLIQUE.slice(0, dimensions).map((part) => new Longer(part));
  // Eq. B.14, at p = 1.
  const { E, vectors } = inLongs(Longer).equations({ u })`
    M[i] = 4 u[i] sqrt(1 + dot(u, u))
    E    = 3 + 4 dot(u, u)`;
  const w = [...vectors.M, E];
  const waves = range(dimensions + 1);
  const step = new Longer(`1e-${FACT_DIGITS + 5}`);
  const vector = (side: string, k: number): Long[] => waves.map((j) => auditor.value(`${side}[${k}][${j}]`));
  const slopeAlong = (r: readonly Long[]): Long[] =>
    printedFlux(w.map((part, j) => part.plus(step.times(r[j])))).map((moved, j) =>
      moved.minus(printedFlux(w)[j]).div(step),
    );
  auditor.equal(
    "eigen.pairs",
    "along each right eigenvector r, the printed flux has the slope lambda r",
    () =>
      waves.flatMap((k) =>
        slopeAlong(vector("right", k)).map((slope, j): Pair => [
          vector("right", k)[j].times(auditor.value(`eigenvalue[${k}]`)),
          slope,
        ]),
      ),
    1,
  );
  auditor.equal(
    "eigen.inverse",
    "the left eigenvectors are the inverse of the right ones",
    () =>
      waves.flatMap((k) => waves.map((j): Pair => [dotLong(vector("left", k), vector("right", j)), Number(k === j)])),
    1,
  );
}

function checkClosedForms(auditor: Auditor, dimensions: number): void {
  const states = [OBLIQUE, [-2, 0.3, -1.1]].map((u) => u.slice(0, dimensions));
  const points = states.map((state, n): Point => {
    const u = state.map((part) => new Wide(part));
    return { p: new Wide(1.5 + n), un: u[0], ut: u[1], u: dotLong(u, u).sqrt(), G: dotLong(u, u).plus(1).sqrt() };
  });
  const systems = states.map(eigensystemAt);
  const long = (value: Expr): Long => new Wide(fold(value).value);
  const sound = (
    [
      ["Minus", "-", 0],
      ["Plus", "+", dimensions],
    ] as const
  ).flatMap(([name, sign, k]) => [
    {
      id: `lambda${name}`,
      form: `(2*un*G ${sign} sqrt(2*(u^2 - un^2) + 3))/(3 + 2*u^2)`,
      meaning: "the speed of a sound wave",
      source: `${SOURCE}, Eq. B.17`,
      expected: (_: Point, n: number) => long(systems[n].values[k]),
    },
    {
      id: `alpha${name}`,
      form: `(1 - lambda0*lambda${name})/(4*p*(G^2 - un^2))`,
      meaning: "what the tangential momentum is multiplied by in its eigenvector",
      source: `${SOURCE}, Eq. B.9`,
      expected: ({ p, ut, G }: Point, n: number) => long(systems[n].right[k][1]).div(p.times(ut).times(G).times(4)),
    },
  ]);
  auditor.formulas("eigen.forms", "the closed forms are those of the derived eigensystem", { points }, [
    {
      id: "lambda0",
      form: "un/G",
      meaning: "the speed of shear; u is the size of the four-velocity, un its normal part, and G = sqrt(1 + u^2)",
      source: `${SOURCE}, Eq. B.17`,
      expected: (_, n) => long(systems[n].values[1]),
    },
    {
      id: "alphaShear",
      form: "-2*ut*G/(1 + 2*(u^2 - un^2))",
      meaning: "alpha_i of the shear wave along a tangent, on which the four-velocity has the part ut",
      source: `${SOURCE}, Eq. B.9`,
      expected: (_, n) => long(systems[n].right[1][dimensions]).neg(),
    },
    ...sound,
  ]);
}

export function checkEigensystem(auditor: Auditor, dimensions: number): void {
  checkPairs(auditor, dimensions);
  checkClosedForms(auditor, dimensions);
}
