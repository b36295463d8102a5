import type { Long } from "../algebra/long.js";
import { type Auditor, Wide } from "./auditor.js";

/** The weights of the staggered schemes, by what they must get right rather than by their integrals. */
export function checkStaggered(auditor: Auditor, axes: number, order: number): void {
  auditor.equal(
    "staggered.exact",
    `a staggered step keeps a constant, takes the divergence of a linear flux${order > 1 ? ", and averages a parabola exactly" : ""}`,
    () => {
      const weight = (name: string): Long => auditor.value(`staggered.${name}`);
      const parents = 2 ** axes;
      // The old cells lie at x = ±1/2. There x² has the means 1/3 and the slopes ±1, and over the new cell its mean is 1/12.
      const parabola = (): Long => weight("mean").div(3).minus(weight("slope")).times(parents);
      return [
        [weight("mean").times(parents), 1],
        [weight("flux").times(parents / 2), 1],
        ...(order > 1 ? [[parabola(), Wide.div(1, 12)] as const] : []),
      ];
    },
  );
}
