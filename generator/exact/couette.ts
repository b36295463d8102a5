/**
 * Steady flow of a monatomic BGK gas between two turning cylinders, in its two limits, with m = k = 1 (Busuioc and
 * Ambrus 2019, Secs. V C to V E). Velocities are those on the x axis, where x is radial and y is azimuthal.
 */
import type { Given, Profile } from "../../runtime/inputs.js";
import type { Problem } from "../../runtime/setup.js";
import { memoised, range } from "../algebra/lists.js";
import { locator, NO_MAP } from "../numerics/geometry/map.js";
import type { Reference } from "./reference.js";

export interface Cylinder {
  readonly radius: number;
  readonly speed: number;
  readonly temperature: number;
}

type Cylinders = readonly [inner: Cylinder, outer: Cylinder];
type Flow = (radius: number) => Readonly<Record<string, number>>;

/** A limit is drawn where the free path is below the first share of the gap, or above the second. */
const [DENSE, RAREFIED] = [0.02, 5];
/** The conductivity over the viscosity (Eq. 2.38c). */
const CONDUCTION = 5 / 2;
/** In thermal speeds beyond that of the wall, where a Maxwellian is below rounding. */
const FASTEST = 9;

/** Simpson's rule, for several integrands at once. */
function integrate(from: number, to: number, panels: number, integrands: (x: number) => readonly number[]): number[] {
  const step = (to - from) / (2 * panels);
  const totals: number[] = [];
  for (let n = 0; n <= 2 * panels; n++) {
    const weight = ((n % (2 * panels) === 0 ? 1 : 2 + 2 * (n % 2)) * step) / 3;
    integrands(from + n * step).forEach((value, k) => (totals[k] = (totals[k] ?? 0) + weight * value));
  }
  return totals;
}

/** Over the gap. A ballistic density has a root's singularity at the inner wall, which the square removes. */
function meanOver([{ radius: inner }, { radius: outer }]: Cylinders, density: (radius: number) => number): number {
  const radiusAt = (s: number): number => inner + (outer - inner) * s * s;
  return (4 * integrate(0, 1, 24, (s) => [s * radiusAt(s) * density(radiusAt(s))])[0]) / (inner + outer);
}

/** Without slip and at a constant viscosity: Eqs. 5.30 to 5.36, for walls of any speeds and temperatures. */
export function viscousCouette(walls: Cylinders, meanDensity: number, viscosity: number): Flow {
  const [inner, outer] = walls;
  const vortex = (inner.speed / inner.radius - outer.speed / outer.radius) / (inner.radius ** -2 - outer.radius ** -2);
  const speedAt = (r: number): number => r * (inner.speed / inner.radius + vortex * (r ** -2 - inner.radius ** -2));
  const heating = (r: number): number => (vortex ** 2 * (inner.radius ** -2 - r ** -2)) / CONDUCTION;
  const slope = (outer.temperature - inner.temperature - heating(outer.radius)) / Math.log(outer.radius / inner.radius);
  const temperatureAt = (r: number): number => inner.temperature + heating(r) + slope * Math.log(r / inner.radius);
  const shape = (r: number): number =>
    Math.exp(
      integrate(Math.log(inner.radius), Math.log(r), 64, (s) => [
        speedAt(Math.exp(s)) ** 2 / temperatureAt(Math.exp(s)),
      ])[0],
    ) / temperatureAt(r);
  const norm = meanDensity / meanOver(walls, shape);
  return (r) => ({
    density: norm * shape(r),
    pressure: norm * shape(r) * temperatureAt(r),
    temperature: temperatureAt(r),
    uy: speedAt(r),
    stressXY: (2 * viscosity * vortex) / r ** 2,
    heatFluxX: -viscosity * ((2 * vortex ** 2) / r ** 3 + (CONDUCTION * slope) / r),
  });
}

/**
 * Without collisions, by integrating Eqs. 5.41 and 5.42. A particle keeps its energy and its angular momentum, and
 * comes from the inner wall if it moves within asin(R_in/R) of the radial direction.
 */
export function ballisticCouette(walls: Cylinders, meanDensity: number): Flow {
  /** The integrals of `of(p_R, p_φ, mean p_z²)` over the particles of each wall, at a unit density of emission. */
  const shares = (r: number, of: (x: number, y: number, zz: number) => number[]): number[][] =>
    walls.map(({ radius, speed, temperature }, n) => {
      const edge = Math.asin(Math.min(1, walls[0].radius / r));
      const [from, to] = n === 0 ? [-edge, edge] : [edge, 2 * Math.PI - edge];
      const drift = (speed * r) / radius;
      return integrate(from, to, 64, (angle) =>
        integrate(0, Math.abs(drift) + FASTEST * Math.sqrt(temperature), 96, (p) => {
          const [x, y] = [p * Math.cos(angle), p * Math.sin(angle)];
          const f = Math.exp(-(p * p - 2 * drift * y + speed ** 2) / (2 * temperature)) / (2 * Math.PI * temperature);
          return of(x, y, temperature).map((value) => p * f * value);
        }),
      );
    });
  // No mass crosses a circle (Eq. 5.47).
  const [[outwards], [inwards]] = shares(walls[0].radius, (x) => [x]);
  const moments = (r: number, of: Parameters<typeof shares>[1]): number[] => {
    const [inner, outer] = shares(r, of);
    return inner.map((value, k) => value / outwards - outer[k] / inwards);
  };
  const norm = meanDensity / meanOver(walls, (r) => moments(r, () => [1])[0]);
  return (r) => {
    const [amount, momentum] = moments(r, (_, y) => [1, y]);
    const uy = momentum / amount;
    const [stressXX, stressXY, stressYY, pressure, heatFluxX, heatFluxY] = moments(r, (x, y, zz) => {
      const c = y - uy;
      const squared = x * x + c ** 2 + zz;
      return [x * x, x * c, c * c, squared / 3, (x * squared) / 2, (c * squared) / 2];
    }).map((value) => norm * value);
    const density = norm * amount;
    return {
      density,
      pressure,
      temperature: pressure / density,
      uy,
      stressXX,
      stressXY,
      stressYY,
      heatFluxX,
      heatFluxY,
    };
  };
}

/** The number that a profile is everywhere, or NaN. */
const constantIn = (givens: readonly Given[], name: string): number =>
  Number(givens.find(({ input }) => input.name === name)?.profile);

/** The walls of a case, if its one axis runs along the radius of an annulus, on the x axis. */
function cylindersOf(map: string, { axes, sides }: Problem): Cylinders | undefined {
  if (map === NO_MAP || axes.length !== 1 || sides.some(({ kind }) => kind !== "wall")) return undefined;
  const [inner, outer] = [axes[0].from, axes[0].to].map((xi, side): Cylinder => {
    const [[radius, y], ...others] = range(3).map((n) => locator(map)([xi, 0.17 * n]));
    const isRound =
      y === 0 && others.every((point) => point[1] !== 0 && Math.abs(Math.hypot(...point) / radius - 1) < 1e-12);
    const [speed, temperature] = ["uy", "temperature"].map((name) => {
      const profile = sides[side].values.find(({ input }) => input.name === name)?.profile;
      return typeof profile === "function" && profile.length < 4 ? profile(radius, 0, 0, 0) : Number(profile);
    });
    return { radius: isRound ? radius : NaN, speed, temperature };
  });
  return [inner, outer].flatMap(Object.values).every(Number.isFinite) && inner.radius < outer.radius
    ? [inner, outer]
    : undefined;
}

/** The steady states to draw beside a run. Cylinders that turn together have theirs at any Knudsen number (Eq. 5.27). */
export function couetteFlows(map: string, problem: Problem, hasConstantViscosity: boolean): Reference[] {
  const walls = cylindersOf(map, problem);
  const density = constantIn(problem.initial, "density");
  const [knudsen, ...force] = ["knudsen", "forceX", "forceY"].map((name) => constantIn(problem.parameters, name));
  if (!walls || !(density > 0) || force.some((part) => part !== 0)) return [];
  const [inner, outer] = walls;
  const drawn = (name: string, flow: Flow, isExact: boolean): Reference[] => {
    const at = memoised(flow);
    const profiles = Object.keys(at(outer.radius)).map((output): [string, Profile] => [output, (x) => at(x)[output]]);
    return [{ name, outputs: Object.fromEntries(profiles), holds: isExact && "steady" }];
  };
  const isRigid = Math.abs(inner.speed / inner.radius - outer.speed / outer.radius) <= 1e-12 * Math.abs(inner.speed);
  if (isRigid && inner.temperature === outer.temperature)
    return drawn("rigid-rotation", viscousCouette(walls, density, 0), true);
  const rarefaction = knudsen / density / (outer.radius - inner.radius);
  if (rarefaction >= RAREFIED) return drawn("ballistic", ballisticCouette(walls, density), knudsen === Infinity);
  return rarefaction <= DENSE && hasConstantViscosity
    ? drawn("navier-stokes", viscousCouette(walls, density, knudsen), false)
    : [];
}
