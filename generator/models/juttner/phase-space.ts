/** The momenta of this model, as forces and a case's distributions see them. */
import { Nodes } from "../../engines/kinetic/nodes.js";
import { numeral, treeOf } from "../../algebra/formula-trees.js";
import { range } from "../../algebra/lists.js";
import { Working } from "../../algebra/long.js";
import { type Additions, bareSystem } from "../../engines/additions.js";
import { anglesOf, type Coordinate, coordinateOf } from "../../engines/kinetic/coordinates.js";
import { cardinals } from "../../engines/kinetic/lines.js";
import { type Holding, PhaseSpace, phaseSpaceOf } from "../../engines/kinetic/phase-space.js";
import { sizeIn } from "../../engines/kinetic/properties.js";
import { constantOf } from "../../engines/reader.js";
import { div, mul, parameter } from "../../ir/build.js";
import { forEach, index, load, Row, Scratch, store } from "../../ir/control.js";
import type { Statement } from "../../ir/expression.js";
import { long } from "../../notation/longs.js";
import { own } from "../../numerics/evolution.js";
import { type EnergyNode, energyNodes, type Momenta, radialWeight } from "./momenta.js";
import type { JuttnerOptions } from "./options.js";

/** A given f is sampled at so many more energies, and its moments are handed to the model's own. So they are exact at any order. */
const FINER = 40;

export function juttnerSpace(options: JuttnerOptions, { energies }: Momenta, additions: Additions): PhaseSpace {
  const { dimensions: d, velocities, referenceTemperature: T0, directions, azimuths } = options;
  const merging = { velocities, isAxial: d - velocities > 1 };
  // Here the azimuth runs faster than the angle to x.
  const angles = anglesOf(d, { counts: { directions, azimuths }, halfRange: "" }, merging).map(
    (angle, n): Coordinate => ({
      ...angle,
      rank: 2 - n,
      scales: angle.weights.map((weight) => Working.div(1, weight)),
    }),
  );
  const { density } = radialWeight(options);
  const shellsOf = (nodes: readonly EnergyNode[]): Coordinate => {
    const points = nodes.map(({ momentum }) => momentum.value);
    // The Gauss weights are for p^(d-2) w(E) dE, and p^(d-1) dp is p^(d-2) E dE.
    const weights = nodes.map(
      ({ kinetic, energy, weight }, r) =>
        long({
          W: weight.value,
          E: energy.value,
          p: points[r],
          w: density(kinetic.div(T0)),
          T0,
          d,
        })`W E (p / T0)^(d - 2) / w`,
    );
    const line = { points, weights, span: points.length, isClosed: false, slopes: () => cardinals(points).slopes };
    const scales = nodes.map(({ energy }, r) => long({ E: energy.value, w: weights[r], d })`(2 pi)^d E / w`);
    return { ...coordinateOf("energies", "size", sizeIn(d), line, [], merging), scales };
  };
  const system = bareSystem(
    additions,
    treeOf("exp((m - E) / T0)", { E: additions.energy, m: numeral(options.mass), T0: numeral(T0) }),
  );
  const degeneracy = parameter("degeneracy");

  const write: Holding["write"] = (f) => {
    const many = energyNodes({ ...options, energies: energies.length + FINER });
    const fine = new Nodes(system, [shellsOf(many), ...angles]);
    const sampled = new Scratch("sampled", fine.all.length);
    const polynomials = cardinals(energies.map(({ kinetic }) => kinetic));
    const shares = many.map(({ kinetic }) => polynomials.at(kinetic));
    const [node, rays] = [new Row("energy", range(many.length), true), range(fine.all.length / many.length)];
    const project = (ray: Row<number>): Statement[] =>
      energies.map((_, r) => {
        const share = node.constant(`energies.share${r}`, (k) => constantOf(shares[k][r]));
        const population = sampled.load(
          index(
            own(node),
            ray.index((j) => j * many.length),
          ),
        );
        return store(
          "f",
          ray.index((j) => j * energies.length + r),
          node.sum(mul(share, population)),
        );
      });
    return [
      forEach(
        "q",
        fine.all,
        (row) => [sampled.store(own(row), div(mul(degeneracy, f(row, fine)), fine.scale(row)))],
        true,
      ),
      forEach("direction", rays, project, true),
    ];
  };
  return phaseSpaceOf(system, [shellsOf(energies), ...angles], velocities, {
    read: (q) => div(load("f", q), degeneracy),
    write,
  });
}
