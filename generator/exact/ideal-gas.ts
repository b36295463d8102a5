/**
 * The ideal quantum gas of `numerics/quantum-gas.ts` in plain doubles, by quadrature and bisection. It is good to about
 * 1e-9, and serves to choose options for a case and to draw exact solutions, before or without a solver.
 */
export interface IdealGas {
  readonly dimensions: number;
  /** σ in 1/(exp(c²/2T - α) + σ). */
  readonly sign: number;
  readonly states: number;
}

export interface GasState {
  readonly alpha: number;
  readonly temperature: number;
  readonly density: number;
  readonly pressure: number;
}

export const SIGNS = { boltzmann: 0, fermi: 1, bose: -1 } as const;

/** Above this, three terms of Sommerfeld's series are enough. */
const DEGENERATE = 60;

/** The trapezoidal rule in t, with x = exp(t - exp(-t)). */
function integral(s: number, step: number, occupation: (x: number) => number): number {
  let sum = 0;
  for (let t = -4.5; t < 5; t += step) {
    const x = Math.exp(t - Math.exp(-t));
    sum += x ** s * (1 + Math.exp(-t)) * occupation(x);
  }
  return sum * step;
}

const gammaOf = (s: number): number => (s > 1 ? (s - 1) * gammaOf(s - 1) : s === 1 ? 1 : Math.sqrt(Math.PI));

export function quantumFunction(sign: number, s: number, alpha: number): number {
  if (sign === 0) return Math.exp(alpha);
  if (alpha > DEGENERATE) {
    const x = (Math.PI / alpha) ** 2;
    return (alpha ** s / gammaOf(s + 1)) * (1 + ((s * (s - 1) * x) / 6) * (1 + (7 * (s - 2) * (s - 3) * x) / 60));
  }
  const occupation = (x: number): number => 1 / (Math.expm1(x - alpha) + (1 + sign));
  return integral(s, 1 / (12 + 2 * Math.max(0, alpha)), occupation) / gammaOf(s);
}

/** Where an increasing function passes 0, or the end of the range at which it comes nearest. */
export function bisect(from: number, to: number, of: (u: number) => number): number {
  let [low, high] = [from, to];
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    [low, high] = of(middle) < 0 ? [middle, high] : [low, middle];
  }
  return low;
}

function alphaAt(sign: number, value: number, of: (alpha: number) => number): number {
  const alphaOf = (u: number): number => (sign < 0 ? -Math.exp(-u) : Math.sinh(u));
  return alphaOf(bisect(-6.5, sign < 0 ? 40 : sign > 0 ? 14 : 6.5, (u) => of(alphaOf(u)) - value));
}

/** From one of density and fugacity, and one of temperature and pressure. The others are NaN or left out. */
export function stateOf(
  { dimensions, sign, states }: IdealGas,
  { density = NaN, fugacity = NaN, temperature = NaN, pressure = NaN }: Readonly<Record<string, number | undefined>>,
): GasState {
  const s = dimensions / 2;
  const F = (order: number, alpha: number): number => quantumFunction(sign, order, alpha);
  const capacity = (T: number): number => states * (2 * Math.PI * T) ** s;
  const alpha =
    fugacity > 0
      ? Math.log(fugacity)
      : temperature > 0
        ? alphaAt(sign, density / capacity(temperature), (a) => F(s, a))
        : alphaAt(sign, density / capacity(pressure / density), (a) => F(s, a) * (F(s, a) / F(s + 1, a)) ** s);
  const T = temperature > 0 ? temperature : (pressure / capacity(1) / F(s + 1, alpha)) ** (1 / (s + 1));
  return {
    alpha,
    temperature: T,
    density: fugacity > 0 ? capacity(T) * F(s, alpha) : density,
    pressure: T * capacity(T) * F(s + 1, alpha),
  };
}
