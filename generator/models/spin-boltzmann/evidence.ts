import { range, remember } from "../../algebra/lists.js";
import { type Long, total, Working } from "../../algebra/long.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { type Auditor, type Pair, Wide } from "../../audit/auditor.js";
import { comparison, type Evidence, velocitySet } from "../../audit/evidence.js";
import { checkFourier } from "../../audit/fourier.js";
import { ENTRIES, proveIdentities } from "./identities.js";
import type { Integrands } from "./mode-sum.js";
import { SOURCE, speedsOf, type SpinOptions } from "./options.js";
import { commutatorWith, symmetrised, withAdjoint } from "./pauli.js";
import { samplesOf } from "./samples.js";
import { UNIT } from "./terms.js";

/** A product of facts and of components of W, which the solver adds to the component `out` of Cc or Cd. */
interface Collected {
  readonly name: "Cc" | "Cd";
  readonly out: number;
  readonly facts: readonly string[];
  readonly symbols: readonly string[];
}

/** Where f, g and h are taken, by Eqs. 42 and 57 to 59. */
const VELOCITIES: Readonly<Record<string, readonly number[]>> = {
  I1: [3, 2, 1],
  I2: [3, 4, 1],
  I3: [3, 4, 2],
  I4: [3, 2, 1],
};

/** The terms as the ids of the facts tell them. */
function collectedIn(auditor: Auditor): Collected[] {
  const indicesOf = (id: string): number[] => Array.from(id.matchAll(/\[(\d+)\]/g), ([, index]) => Number(index));
  const term = (facts: readonly string[], out: number, factors: readonly number[]): Collected => {
    const integral = facts[0].slice(0, 2);
    const symbols = factors.flatMap((k, n) => (k === UNIT ? [] : [`w${VELOCITIES[integral][n]}${k}`]));
    return { name: integral === "I1" ? "Cc" : "Cd", out, facts, symbols };
  };
  return [
    ...auditor.ids(/^I\d\.use/).flatMap((use) => {
      const [form, out, h] = indicesOf(use);
      const products = auditor.ids(new RegExp(`^I\\d\\.product\\[${form}\\]`));
      return products.map((id) => term([use, id], out, [...indicesOf(id).slice(1), h]));
    }),
    ...auditor.ids(/^I3\.term/).map((id) => term([id], indicesOf(id)[0], indicesOf(id).slice(1))),
  ];
}

const coefficientOf = (auditor: Auditor, { facts }: Collected): Long =>
  facts.reduce((product, id) => product.times(auditor.value(id)), new Wide(1));

function checkTerms(auditor: Auditor, { conservative, dissipative }: Integrands): void {
  const collected = collectedIn(auditor);
  const integrands = { Cc: conservative, Cd: dissipative };
  const components = (["Cc", "Cd"] as const).flatMap((name) =>
    integrands[name].map((expected, out) => ({
      name,
      out,
      expected,
      terms: collected.filter((term) => term.name === name && term.out === out),
    })),
  );
  const pairsOf = ({ terms, expected }: (typeof components)[number]): Pair[] => {
    const pairs = new Map<string, Long[]>();
    const tally = (side: number, polynomial: Polynomial, factor: Long): void => {
      for (const { coefficient, powers } of polynomial.terms) {
        const pair = remember(pairs, Object.keys(powers).sort().join(), () => [new Wide(0), new Wide(0)]);
        pair[side] = pair[side].plus(coefficient.toLong(Wide).times(factor));
      }
    };
    for (const term of terms) {
      const monomial = term.symbols.reduce(
        (product, symbol) => product.times(Polynomial.symbol(symbol)),
        Polynomial.one,
      );
      tally(0, symmetrised(monomial), coefficientOf(auditor, term));
    }
    tally(1, expected, new Wide(1));
    return Array.from(pairs.values(), ([found, wanted]) => [found, wanted]);
  };
  auditor.equal(
    "terms.entries",
    "monomial by monomial, the terms of the four integrals are the symmetrised products of plain 2×2 matrices",
    () => [[0, 0], ...components.flatMap(pairsOf)],
    1,
  );

  // A lone v4 is called v3, so the formulas are symmetric only where W3 = W4. They are tried there.
  const points = range(3).map((n) =>
    Object.fromEntries(
      [1, 2, 3, 4].flatMap((v) =>
        range(4).map((k) => [
          `w${v}${k}`,
          new Wide(Math.sin(1 + n + 3 * k * k + 7 * Math.min(v, 3) * (k + 1)).toFixed(3)),
        ]),
      ),
    ),
  );
  const shown = components.filter(({ terms }) => terms.length > 0);
  if (shown.length === 0) return;
  auditor.formulas(
    "terms.formulas",
    "where W3 = W4, the collected integrands have the values of those matrix products",
    { points },
    shown.map(({ name, out, terms, expected }) => ({
      id: `${name}[${out}]`,
      form: terms
        .map((term) =>
          [coefficientOf(auditor, term).toSignificantDigits(Working.precision), ...term.symbols.toSorted()].join("*"),
        )
        .join(" + ")
        .replaceAll("+ -", "- "),
      meaning: `component ${out} of the integrand of ${name} as the solver has it, where w31 is component 1 of W3`,
      source: `${SOURCE}, Eq. ${name === "Cc" ? 39 : 40}`,
      expected: (point) => expected.evaluate(point, Wide),
    })),
  );
}

/** The rule on the whole diameter. */
function checkRadii(auditor: Auditor, count: number): [number, number][] {
  const rule = (): Long[][] =>
    range(Math.ceil(count / 2)).map((m) => ["node", "weight"].map((part) => auditor.value(`radius.${part}[${m}]`)));
  const evenMoment = (k: number): Pair => [
    total(rule().map(([x, w]) => x.pow(2 * k).times(w))),
    Wide.div(1, 2 * k + 1),
  ];
  auditor.equal("radius.exact", `the radii integrate every polynomial up to degree ${2 * count - 1}`, () =>
    range(count).map(evenMoment),
  );
  return rule().flatMap(([x, w]) => [1, -1].map((side): [number, number] => [side * x.toNumber(), w.toNumber()]));
}

export async function evidence(options: SpinOptions, auditor: Auditor): Promise<Evidence> {
  const integrands = {
    conservative: commutatorWith(ENTRIES, String(options.hamiltonian)),
    dissipative: withAdjoint(ENTRIES, String(options.integrand)),
  };
  proveIdentities(options, auditor);
  checkTerms(auditor, integrands);
  const rule = checkRadii(auditor, options.radii);
  await checkFourier(auditor, [options.modes, 2 * options.modes]);

  const speeds = speedsOf(options);
  const { modes, box, radius } = options;
  const phaseOf = (mode: number): number => (Math.PI * mode * radius) / box;
  return {
    samples: samplesOf(options, integrands, rule),
    pictures: [
      velocitySet(
        "The grid of velocities",
        "vx",
        "vy",
        speeds.flatMap((vy) => speeds.map((vx) => [vx, vy])),
      ),
      comparison(
        "The mean of a wave along a diameter",
        "mode",
        "mean",
        range(201).map((n) => (n * modes) / 200),
        {
          radii: (mode) => rule.reduce((sum, [x, weight]) => sum + (weight * Math.cos(x * phaseOf(mode))) / 2, 0),
          exact: (mode) => (mode === 0 ? 1 : Math.sin(phaseOf(mode)) / phaseOf(mode)),
        },
      ),
    ],
  };
}
