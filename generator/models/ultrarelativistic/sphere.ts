/** Free flight in 2 or 3 dimensions, Eq. 4.4, with the reduced densities interpolated linearly along each axis. */
import { range } from "../../algebra/lists.js";
import { abs, add, div, dot, exact, max, mul, named, sqrt, square, sub } from "../../ir/build.js";
import { forEach, index, Row, store } from "../../ir/control.js";
import type { Constant } from "../../ir/expression.js";
import { fold } from "../../ir/fold.js";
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
  const [hemispheres, azimuths] = [axes === 3 ? [-1, 1] : [1], 4 * points];
  return unitRule(points).flatMap(({ node, weight }) => {
    const [ring, share] = [fold(sqrt(sub(1, square(node)))), fold(div(weight, azimuths * hemispheres.length))];
    return hemispheres.flatMap((side) =>
      range(azimuths).map((k) => ({
        cosines: [...rootOfUnity(2 * k + 1, 2 * azimuths).map((part) => mul(ring, part)), mul(side, node)].map(fold),
        weight: share,
      })),
    );
  });
}

export function sphereFlight(options: FlightOptions, fluid: State): Flight {
  const [{ axes, reach }, { u }, lorentz] = [options, fluid, lorentzOf(fluid)];
  const row = new Row("direction", directionsOf(options), true);
  const rest = range(axes).map((axis) => row.constant(`cosines${"XYZ"[axis]}`, ({ cosines }) => cosines[axis]));
  const weight = row.constant("weights", (direction) => direction.weight);

  // The boost of the null vector (1, rest). Its time part is the Doppler factor, and Φ dS and Ψ dS hold its powers.
  const along = named("along", dot(u, rest));
  const doppler = named("doppler", add(lorentz, along));
  const drag = named("drag", add(1, mul(along, div(1, add(lorentz, 1)))));
  const momentum = rest.map((cosine, axis) => named("momentum", add(cosine, mul(drag, u[axis]))));
  const [particles, energy] = [restDensity(fluid, 1), restDensity(fluid, 2)].map((part) =>
    mul(part, mul(weight, doppler)),
  );
  const carried = [particles, ...[doppler, ...momentum].map((part) => mul(energy, part))];
  const landing = momentum.map((part, axis) => named("landing", mul(cellsCrossed(axis, reach), part, div(1, doppler))));

  const destinations = range(axes).reduce<number[][]>(
    (earlier) => range(2 * reach + 1).flatMap((k) => earlier.map((offset) => [...offset, k - reach])),
    [[]],
  );
  const body = forEach("destination", destinations, (destination) => {
    const tents = landing.map((place, axis) => {
      const centre = destination.constant(`offsets${"XYZ"[axis]}`, (offset) => exact(offset[axis]));
      return max(sub(1, abs(sub(place, centre))), 0);
    });
    const [share, first] = [named("share", mul(...tents)), destination.index((_, k) => carried.length * k)];
    return carried.map((value, n) => store("parcels", index(first, n), row.sum(mul(share, value))));
  });
  return { destinations, body: [body] };
}
