/** Free flight in 2 or 3 dimensions, Eq. 4.4, with the reduced densities interpolated linearly along each axis. */
import { range } from "../../algebra/lists.js";
import { div, exact, mul, named } from "../../ir/build.js";
import { forEach, index, Row, store } from "../../ir/control.js";
import type { Constant } from "../../ir/expression.js";
import { fold } from "../../ir/fold.js";
import { equations, formula, vector } from "../../notation/graph.js";
import { rootOfUnity } from "../../numerics/circle.js";
import { lorentzOf, type State } from "../../numerics/relativistic/gas.js";
import { cellsCrossed, type Flight, unitRule } from "./flight.js";
import { restDensity } from "./fluid.js";
import type { FlightOptions } from "./options.js";

interface Direction {
  readonly cosines: readonly Constant[];
  readonly weight: Constant;
}

/** Gauss nodes in z on each hemisphere, and equal steps in azimuth. A plane flow needs one hemisphere only. */
export function directionsOf({ axes, points }: Pick<FlightOptions, "axes" | "points">): Direction[] {
  const hemispheres = axes === 3 ? [-1, 1] : [1];
  const azimuths = 4 * points;
  return unitRule(points).flatMap(({ node, weight }) => {
    const ring = fold(formula({ node })`sqrt(1 - node^2)`);
    const share = fold(div(weight, azimuths * hemispheres.length));
    return hemispheres.flatMap((side) =>
      range(azimuths).map((k) => ({
        cosines: [...rootOfUnity(2 * k + 1, 2 * azimuths).map((part) => mul(ring, part)), mul(side, node)].map(fold),
        weight: share,
      })),
    );
  });
}

export function sphereFlight(options: FlightOptions, fluid: State): Flight {
  const { axes, reach } = options;
  const row = new Row("direction", directionsOf(options), true);
  const rest = range(axes).map((axis) => row.constant(`cosines${"XYZ"[axis]}`, ({ cosines }) => cosines[axis]));
  const weight = row.constant("weights", (direction) => direction.weight);

  // The boost of the null vector (1, rest). Its time part is the Doppler factor, and Φ dS and Ψ dS hold its powers.
  const crossed = range(axes).map((axis) => cellsCrossed(axis, reach));
  const gas = { n: restDensity(fluid, 1), e: restDensity(fluid, 2), u: fluid.u, gamma: lorentzOf(fluid) };
  const { particles, energy, vectors } = equations({ rest, weight, crossed }, gas)`
    along       = dot(u, rest)
    doppler     = gamma + along
    drag        = 1 + along (1 / (gamma + 1))
    k[i]        = rest[i] + drag u[i]
    landing[i]  = crossed[i] k[i] (1 / doppler)
    dS          = weight doppler
    particles   = n dS
    energy      = e dS doppler
    momentum[i] = e dS k[i]`;
  const carried = [particles, energy, ...vectors.momentum];

  const destinations = range(axes).reduce<number[][]>(
    (earlier) => range(2 * reach + 1).flatMap((k) => earlier.map((offset) => [...offset, k - reach])),
    [[]],
  );
  const body = forEach("destination", destinations, (destination) => {
    const centre = range(axes).map((axis) =>
      destination.constant(`offsets${"XYZ"[axis]}`, (offset) => exact(offset[axis])),
    );
    const tents = vector({ centre }, vectors)`max(1 - abs(landing[i] - centre[i]), 0)`;
    const share = named("share", mul(...tents));
    const first = destination.index((_, k) => carried.length * k);
    return carried.map((value, n) => store("parcels", index(first, n), row.sum(mul(share, value))));
  });
  return { destinations, body: [body] };
}
