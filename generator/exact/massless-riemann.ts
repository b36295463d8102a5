/** The two limits of the shock tube of a massless gas in d dimensions, with both sides at rest, as functions of x/t. */

export interface Fluid {
  readonly density: number;
  readonly pressure: number;
  readonly ux: number;
}

type Similarity = (w: number) => Fluid;

/** τ = 0: a rarefaction, a contact and a shock. */
export function inviscidTube(d: number, left: Fluid, right: Fluid): Similarity {
  if (left.pressure === right.pressure) return (w) => (w < 0 ? left : right);
  if (left.pressure < right.pressure) {
    const mirrored = inviscidTube(d, right, left);
    return (w) => ({ ...mirrored(-w), ux: -mirrored(-w).ux });
  }
  const sound = 1 / Math.sqrt(d);
  const stiffness = sound / (1 + sound ** 2);
  const fan = (ux: number): Fluid => {
    const ratio = Math.exp(-Math.atanh(ux) / stiffness);
    return { density: left.density * ratio ** (d / (d + 1)), pressure: left.pressure * ratio, ux };
  };
  const behindShock = (p: number): number =>
    (p - right.pressure) * Math.sqrt(d / ((d * p + right.pressure) * (d * right.pressure + p)));
  let [slow, fast] = [0, 1];
  for (let round = 0; round < 60; round++) {
    const middle = (slow + fast) / 2;
    if (behindShock(fan(middle).pressure) > middle) slow = middle;
    else fast = middle;
  }
  const plateau = fan(slow);
  const { pressure, ux } = plateau;
  const enthalpy = ((d + 1) * pressure) / (1 - ux ** 2);
  const shock = (enthalpy * ux) / (enthalpy - pressure - d * right.pressure);
  const shocked = { ...plateau, density: (right.density * shock * Math.sqrt(1 - ux ** 2)) / (shock - ux) };
  return (w) =>
    w < -sound ? left : w < ux ? fan(Math.min(ux, (w + sound) / (1 + w * sound))) : w < shock ? shocked : right;
}

/** τ = ∞: the particles faster than x/t along x come from the left, and the others from the right. */
export function ballisticTube(d: number, left: Fluid, right: Fluid): Similarity {
  return (w) => {
    if (Math.abs(w) >= 1) return w < 0 ? left : right;
    // The averages of 1, ξ and ξ² over the directions with ξ > w.
    const arc = Math.acos(w) / Math.PI;
    const chord = Math.sqrt(1 - w * w) / Math.PI;
    const b = d === 3 ? [1, 2, 3].map((k) => (1 - w ** k) / (2 * k)) : [arc, chord, (arc + w * chord) / 2];
    const [dn, dp] = [left.density - right.density, left.pressure - right.pressure];
    const t00 = d * (right.pressure + b[0] * dp);
    const t0x = d * b[1] * dp;
    const txx = right.pressure + d * b[2] * dp;
    const ux = (2 * t0x) / (t00 + txx + Math.sqrt((t00 + txx) ** 2 - 4 * t0x ** 2));
    return {
      density: (right.density + b[0] * dn - ux * b[1] * dn) / Math.sqrt(1 - ux ** 2),
      pressure: (t00 - ux * t0x) / d,
      ux,
    };
  };
}
