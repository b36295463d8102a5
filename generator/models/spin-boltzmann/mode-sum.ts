/** Cc + Cd of a few plane waves, summed over all triples of them as in Eq. 45, with no transform and no collected terms. */
import { range, remember } from "../../algebra/lists.js";
import type { Polynomial } from "../../algebra/polynomial.js";
import type { SpinOptions } from "./options.js";

export interface Wave {
  readonly mode: readonly number[];
  /** Of the four Pauli components, each as a real and an imaginary part. */
  readonly amplitudes: readonly (readonly number[])[];
}

/** The Pauli components of the integrands, in the symbols of pauli.ts. */
export interface Integrands {
  readonly conservative: readonly Polynomial[];
  readonly dissipative: readonly Polynomial[];
}

/** Gauss-Legendre nodes and weights on the whole of [-1, 1]. */
export type Rule = readonly (readonly [node: number, weight: number])[];

type Mode = readonly number[];

const sumOf = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
const added = (...modes: readonly Mode[]): Mode => [0, 1].map((axis) => sumOf(modes.map((mode) => mode[axis])));
const times = ([a, b]: readonly number[], [x, y]: readonly number[]): number[] => [a * x - b * y, a * y + b * x];

/** The real parts of all four grids, and then the imaginary parts. */
export function sampled(waves: readonly Wave[], modes: number): number[] {
  const values = Array<number>(8 * modes ** 2).fill(0);
  for (const { mode, amplitudes } of waves) {
    for (let q = 0; q < modes ** 2; q++) {
      const angle = (2 * Math.PI * ((mode[0] * (q % modes) + mode[1] * Math.floor(q / modes)) % modes)) / modes;
      amplitudes.forEach((amplitude, k) =>
        times(amplitude, [Math.cos(angle), Math.sin(angle)]).forEach(
          (value, part) => (values[(4 * part + k) * modes ** 2 + q] += value),
        ),
      );
    }
  }
  return values;
}

/** G of Eq. 52, and H of Eqs. 61 and 64, for the modes that go with u and with u'. */
function weightsOf(
  { angles, box, radius }: SpinOptions,
  rule: Rule,
): Record<"G" | "H" | "ruledH", (u: Mode, other: Mode) => number> {
  const step = Math.PI / angles;
  const rate = ([x, y]: Mode, j: number): number => (Math.PI * (x * Math.cos(j * step) + y * Math.sin(j * step))) / box;
  const phi = (k: number): number => (k === 0 ? 0 : (2 * Math.sin((k * radius) / 2) ** 2) / k);
  const psi = (k: number): number => (k === 0 ? 2 * radius : (2 * Math.sin(k * radius)) / k);
  const ruled = (k: number): number => radius * sumOf(rule.map(([x, weight]) => weight * Math.cos(k * radius * x)));
  const overAngles = (term: (j: number) => number): number => step * sumOf(range(angles).map(term));
  const onShell = (first: typeof psi) => (u: Mode, other: Mode) =>
    overAngles((j) => first(rate(u, j)) * psi(rate(other, j + angles / 2)));
  return {
    G: (u, other) =>
      -4 *
      overAngles(
        (j) => phi(rate(u, j)) * overAngles((i) => phi(rate(other, i + 0.5)) / Math.cos((i + 0.5 - j) * step)),
      ),
    H: onShell(psi),
    ruledH: onShell(ruled),
  };
}

export function collisionsOf(
  waves: readonly Wave[],
  { conservative, dissipative }: Integrands,
  options: SpinOptions,
  rule: Rule,
  dissipation: number,
): Wave[] {
  const weights = weightsOf(options, rule);
  const half = options.modes / 2;
  const known = new Map<string, number>();
  const result = new Map<string, { mode: Mode; amplitudes: number[][] }>();

  const addTerm = (out: number, factor: number, symbols: readonly string[], isConservative: boolean): void => {
    // As in Eqs. 42 and 59, a lone v4 is called v3.
    const hasV3 = symbols.some((symbol) => symbol[1] === "3");
    const velocities = symbols.map((symbol) => (symbol[1] === "4" && !hasV3 ? 3 : Number(symbol[1])));
    const kind = isConservative ? "G" : [2, 3, 4].every((v) => velocities.includes(v)) ? "ruledH" : "H";
    const choices = symbols.reduce<Wave[][]>(
      (lists) => lists.flatMap((list) => waves.map((wave) => [...list, wave])),
      [[]],
    );
    for (const chosen of choices) {
      const modeOf = (...wanted: number[]): Mode =>
        added(...chosen.filter((_, n) => wanted.includes(velocities[n])).map(({ mode }) => mode));
      const [mode, u, other] = [modeOf(1, 2, 3, 4), modeOf(2, 3), modeOf(2, 4)];
      if (mode.some((part) => part < -half || part >= half)) continue;
      const weight = remember(known, [kind, u, other].join(), () => weights[kind](u, other));
      const value = chosen.reduce(
        (z, { amplitudes }, n) => times(z, amplitudes[Number(symbols[n][2])]),
        [factor * weight, 0],
      );
      const { amplitudes } = remember(result, mode.join(), () => ({ mode, amplitudes: range(4).map(() => [0, 0]) }));
      amplitudes[out] = amplitudes[out].map((part, n) => part + value[n]);
    }
  };
  [conservative, dissipative].forEach((components, n) =>
    components.forEach(({ terms }, out) => {
      for (const { coefficient, powers } of terms)
        addTerm(out, coefficient.toNumber() * (n === 0 ? 1 : dissipation), Object.keys(powers), n === 0);
    }),
  );
  return [...result.values()];
}
