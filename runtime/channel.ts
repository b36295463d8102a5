/**
 * A stream below the speed of sound needs its pressure from the end at which it leaves. An outflow without a gradient gives
 * none, so the gas backs up against any drag until it stands still. And an inflow that holds a whole equilibrium gives one
 * value too many, so it misses the rate that was asked for. Where a stream runs between the two, they share the work.
 */
import type { Signature } from "./description.js";
import type { Given } from "./inputs.js";
import { AXIS_NAMES } from "./slab.js";

export interface Side {
  readonly kind: string;
  /** The name of its rule, which is that of its kind except in a channel. */
  readonly rule: string;
  readonly values: readonly Given[];
  /** Whether the user set any value on it. */
  readonly driven: boolean;
}

const isSet = (values: readonly Given[], name: string): boolean =>
  values.some(({ input, profile }) => input.name === name && Boolean(profile));

/**
 * An inflow that moves across its side takes the rule `feed`, if the gas has a way out. Such inflows and pressure ends drive a
 * stream, and so does any inflow that works against walls. The outflows that face them take the rule `pressure`, or all
 * outflows do if nothing else would hold a pressure.
 * @param inherited The values of an inflow that sets none, on some axis.
 */
export function openChannel(
  { channel, boundaries }: Signature,
  sides: readonly Side[],
  initial: readonly Given[],
  inherited: (axis: number) => readonly Given[],
): readonly Side[] {
  const has = (wanted: string): boolean => sides.some(({ kind }) => kind === wanted);
  const hasWalls = has("wall") || ("wall" in boundaries && isSet(initial, "obstacle"));
  const feeds = sides.map(({ kind, values }, n) => kind === "inflow" && isSet(values, `u${AXIS_NAMES[n >> 1]}`));
  const hasFarField = feeds.includes(true) && sides.some(({ kind }, n) => kind === "inflow" && !feeds[n]);
  const applies = channel === "anywhere" || (channel === "duct" && hasWalls && !hasFarField);
  if (!applies || !(has("outflow") || has("pressure"))) return sides;

  const drives = sides.map(({ kind }, n) => feeds[n] || kind === "pressure" || (kind === "inflow" && hasWalls));
  const facesDriver = sides.map(({ kind }, n) => drives[n ^ 1] && (kind === "outflow" || kind === "pressure"));
  const allHold = drives.includes(true) && !facesDriver.includes(true);
  return sides.map((side, n) => {
    const holds = side.kind === "outflow" && (facesDriver[n] || allHold);
    if (holds) return { ...side, rule: "pressure", values: inherited(n >> 1) };
    return feeds[n] ? { ...side, rule: "feed" } : side;
  });
}
