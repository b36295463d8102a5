/** The Synge gas by direct integration over the energy, which uses no Bessel function. */
import { memoised, range } from "../algebra/lists.js";
import { FACT_DIGITS, type Long, pi } from "../algebra/long.js";
import { Rational } from "../algebra/rational.js";
import { add, mul } from "../ir/build.js";
import { linearise } from "../ir/differentiate.js";
import { scaledPartition, SYNGE_NODES, syngeGas } from "../numerics/relativistic/synge.js";
import { checkApproximation, REFERENCE_DIGITS } from "./approximations.js";
import { type Auditor, type Pair, Wide } from "./auditor.js";
import { polynomialAt } from "./relativistic-gas.js";
import { thermalMoments } from "./thermal-integrals.js";

interface Thermodynamics {
  /** (h - 1)/θ */
  readonly kappa: Long;
  /** dh/dθ */
  readonly capacity: Long;
  /** exp(1/θ) K₂(1/θ) */
  readonly partition: Long;
}

/** From the mean and the variance of y = (E - 1)/θ. */
const integrated = memoised((temperature: string, digits: number): Thermodynamics => {
  const [theta, zeta] = [new Wide(temperature), Rational.one.div(Rational.parse(temperature))];
  const moments = thermalMoments({ dimensions: 3, sign: 0, alpha: Rational.zero, zeta }, 4, digits);
  const [count, first, second] = range(3).map((k) =>
    moments[k + 1].plus(moments[k].scaled(zeta)).toLong(Wide.precision),
  );
  const mean = first.div(count);
  return {
    kappa: mean.plus(1),
    capacity: second.div(count).minus(mean.pow(2)).plus(1),
    partition: count.times(theta.pow(2)),
  };
});

/** To `REFERENCE_DIGITS`. */
const syngeAt = (theta: Long | number): Thermodynamics =>
  integrated(new Wide(theta).toSignificantDigits(REFERENCE_DIGITS).toString(), REFERENCE_DIGITS);

export const syngeEnthalpy = (theta: Long): Long => syngeAt(theta).kappa.times(theta).plus(1);

/** An interpolant errs most about halfway between its nodes. */
const TEMPERATURES = [
  ...[1e-12, 1e-5, 5e-4],
  ...SYNGE_NODES.slice(1).map((node, j) => Number(Math.sqrt(node * SYNGE_NODES[j]).toPrecision(3))),
  ...[1e4, 1e6],
];

function checkNodes(
  auditor: Auditor,
  name: string,
  limits: Long[],
  expected: (theta: Long, gas: Thermodynamics) => Long,
): void {
  const coefficients = (): Long[][] =>
    ["numerator", "denominator"].map((part) =>
      range((SYNGE_NODES.length + 3) / 2).map((k) => auditor.value(`synge.${name}.${part}[${k}]`)),
    );
  auditor.equal(
    `synge.${name}.nodes`,
    `the quotient for ${name} has the limits of a cold and of a massless gas, and equals direct integration at its ${SYNGE_NODES.length} nodes`,
    () => {
      const [top, bottom] = coefficients();
      return [
        ...[0, top.length - 1].map((k, end): Pair => [top[k].div(bottom[k]), limits[end]]),
        ...SYNGE_NODES.map((node): Pair => {
          const theta = new Wide(node);
          const gas = integrated(String(node), FACT_DIGITS + 2);
          return [polynomialAt(top, theta).div(polynomialAt(bottom, theta)), expected(theta, gas)];
        }),
      ];
    },
  );
  auditor.check(
    `synge.${name}.positive`,
    "its coefficients are positive, so it has no pole and loses no digits",
    0,
    () =>
      coefficients()
        .flat()
        .filter((coefficient) => !coefficient.gt(0)).length,
  );
}

export async function checkSynge(auditor: Auditor): Promise<void> {
  const points = TEMPERATURES.map((theta) => [theta]);
  checkNodes(auditor, "kappa", [new Wide(2.5), new Wide(4)], (_, { kappa }) => kappa);
  await checkApproximation(auditor, {
    id: "bound.synge",
    what: "(h - 1)/theta of the Synge gas, between all its nodes and beyond them,",
    bound: 3e-15,
    points,
    graph: ([theta]) => [syngeGas(theta)],
    exact: ([theta]) => [syngeAt(theta).kappa],
  });
  await checkApproximation(auditor, {
    id: "bound.syngeSlope",
    what: "dh/dtheta, by differentiating that,",
    bound: 3e-14,
    points,
    graph: (at) => linearise(([theta]) => [add(1, mul(theta, syngeGas(theta)))], at).jacobian[0],
    exact: ([theta]) => [syngeAt(theta).capacity],
  });
  if (!auditor.has("synge.partition.numerator[0]")) return;
  checkNodes(auditor, "partition", [pi(Wide).div(2).sqrt(), new Wide(2)], (theta, { partition }) =>
    partition.div(theta.plus(1).pow(3).times(theta).sqrt()),
  );
  await checkApproximation(auditor, {
    id: "bound.partition",
    what: "exp(1/theta) K2(1/theta), at the same temperatures,",
    bound: 3e-15,
    points,
    graph: ([theta]) => [scaledPartition(theta)],
    exact: ([theta]) => [syngeAt(theta).partition],
  });
}
