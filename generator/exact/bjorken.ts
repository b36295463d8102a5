/**
 * A massless gas in Bjorken flow, from its integral equation (Baym 1984):
 *
 *   ε(t) = D(t, t0) h(t0/t) ε(t0) + ∫ D(t, t') h(t'/t) ε(t') dt'/τ,    D = exp(-∫dt/τ).
 *
 * P_L is the same sum with the h of the longitudinal pressure.
 * The integrand is taken as linear in ∫dt/τ between points that are evenly spaced in ln t, and D is integrated exactly.
 */

const POINTS = 4000;
/** Beyond this many relaxation times between two points, the viscous correction is not resolved. */
const STIFFEST = 0.5;

/** The energy that is left after streaming freely while the volume grows by 1/y. */
const freeStreaming = (y: number): number => (y === 1 ? 1 : (y * y + (y * Math.acos(y)) / Math.sqrt(1 - y * y)) / 2);

/** The longitudinal pressure that is left then, over the first energy. It is y h′(y) - h(y). */
const freePressure = (y: number): number =>
  y === 1 ? 1 / 3 : (y ** 3 * (Math.acos(y) / Math.sqrt(1 - y * y) - y)) / (2 * (1 - y * y));

/** Functions of the time, in units of the first energy density. */
export type BjorkenFlow = Readonly<Record<"energy" | "longitudinal", (t: number) => number>>;

/** Nothing, if the flow is too close to inviscid for this method. */
export function bjorkenFlow(
  start: number,
  end: number,
  tau: (t: number, ratio: number) => number,
): BjorkenFlow | undefined {
  const step = Math.log(end / start) / POINTS;
  if (!(step > 0)) return undefined;
  const [h, hL] = [freeStreaming, freePressure].map((left) =>
    Float64Array.from({ length: POINTS + 1 }, (_, gap) => left(Math.exp(-gap * step))),
  );
  const longitudinal = new Float64Array(POINTS + 1).fill(hL[0], 0, 1);
  const energy = new Float64Array(POINTS + 1).fill(1);
  // The weight of each earlier point in the equation of the present one.
  const weights = new Float64Array(POINTS + 1).fill(1, 0, 1);
  for (let n = 1; n <= POINTS; n++) {
    const middle = start * Math.exp((n - 0.5) * step);
    const trend = n > 1 ? Math.sqrt(energy[n - 1] / energy[n - 2]) : Math.exp((-2 * step) / 3);
    const collisions = (middle * step) / tau(middle, energy[n - 1] * trend);
    if (!(collisions < STIFFEST)) return undefined;
    const survival = Math.exp(-collisions);
    const mean = collisions > 0 ? -Math.expm1(-collisions) / collisions : 1;
    let known = 0;
    for (let k = 0; k < n; k++) {
      weights[k] = weights[k] * survival + (k === n - 1 ? mean - survival : 0);
      known += weights[k] * h[n - k] * energy[k];
      longitudinal[n] += weights[k] * hL[n - k] * energy[k];
    }
    weights[n] = 1 - mean;
    energy[n] = known / mean;
    longitudinal[n] += weights[n] * hL[0] * energy[n];
  }
  const between =
    (values: Float64Array) =>
    (t: number): number => {
      const position = Math.log(t / start) / step;
      const n = Math.min(POINTS - 1, Math.floor(position));
      return values[n] * (values[n + 1] / values[n]) ** (position - n);
    };
  return { energy: between(energy), longitudinal: between(longitudinal) };
}
