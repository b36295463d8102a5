/** States for the trials of a solver, with what 2×2 matrices and sums over modes give for them. */
import { range } from "../../algebra/lists.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { Wide } from "../../audit/auditor.js";
import type { Sample } from "../../audit/evidence.js";
import { ENTRIES } from "./identities.js";
import { collisionsOf, type Integrands, type Rule, sampled, type Wave } from "./mode-sum.js";
import { COMPONENTS, speedsOf, type SpinOptions } from "./options.js";
import { type Matrix, multipleOf, number, product, totalOf } from "./pauli.js";

const UP = [2, -3, 6];
const TURN = [0.3, 0.5, -0.4];
const FIELD = [0.7, -1.1, 0.4];

const sumOf = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
const matrixOf = (w: readonly number[]): Matrix => ENTRIES.of(w.map((part) => Polynomial.of(part)));
const byAxis = (stem: string, vector: readonly number[]): Record<string, number> =>
  Object.fromEntries(vector.map((part, axis) => [stem + "XYZ"[axis], part]));

/** exp(-iX·σ) W exp(iX·σ) for X = TURN. */
function turned(w: readonly number[]): number[] {
  const size = Math.hypot(...TURN);
  const [left, right] = [-1, 1].map((sign) =>
    matrixOf([0, ...TURN]).map((entry, n) =>
      totalOf([
        multipleOf(ENTRIES, number(Math.cos(size)))[n],
        product(number(0, (sign * Math.sin(size)) / size), entry),
      ]),
    ),
  );
  return ENTRIES.hermitian(ENTRIES.times(ENTRIES.times(left, matrixOf(w)), right)).map((part) =>
    part.toRational().toNumber(),
  );
}

/** Eqs. 12 to 15 as sums over the grid. */
function valuesOf(
  options: SpinOptions,
  stateAt: (v: readonly number[]) => number[],
): Pick<Sample, "outputs" | "populations"> {
  const speeds = speedsOf(options);
  const nodes = speeds.flatMap((vy) => speeds.map((vx) => ({ v: [vx, vy], w: stateAt([vx, vy]) })));
  const integral = (of: (node: (typeof nodes)[number]) => number): number =>
    sumOf(nodes.map(of)) * (speeds[1] - speeds[0]) ** 2;
  const eigenvalues = ([w0, ...w]: readonly number[]): number[] => [w0 - Math.hypot(...w), w0 + Math.hypot(...w)];
  const timesLog = (x: number): number => (x > 0 ? x * Math.log(x) : 0);
  const density = integral(({ w }) => 2 * w[0]);
  const [ux, uy] = [0, 1].map((axis) => integral(({ v, w }) => 2 * w[0] * v[axis]) / density);
  const spin = [1, 2, 3].map((k) => integral(({ w }) => w[k]));
  const bloch = spin.map((part) => (2 * part) / density);
  const outputs = {
    density,
    ux,
    uy,
    ...byAxis("spin", spin),
    ...byAxis("bloch", bloch),
    pressure: integral(({ v, w }) => w[0] * ((v[0] - ux) ** 2 + (v[1] - uy) ** 2)),
    entropy: -integral(({ w }) => sumOf(eigenvalues(w).map((x) => timesLog(x) + timesLog(1 - x)))),
    lowestEigenvalue: Math.min(...nodes.map(({ w }) => eigenvalues(w)[0])),
    highestEigenvalue: Math.max(...nodes.map(({ w }) => eigenvalues(w)[1])),
  };
  return {
    outputs: Object.fromEntries(Object.entries(outputs).map(([name, value]) => [name, new Wide(value)])),
    populations: range(4).flatMap((k) => nodes.map(({ w }) => new Wide(w[k]))),
  };
}

/** Among them are an unpaired mode and the highest one, whose products would alias on a smaller grid. */
function wavesOf(modes: number): Wave[] {
  const top = modes / 2;
  return [
    [0, 0],
    [1, 0],
    [-1, 1],
    [-top, 1],
    [top - 1, -top],
    [1 - top, top - 1],
  ].map((mode, n) => ({
    mode,
    amplitudes: range(4).map((k) =>
      [0, 1].map((part) => 0.3 * Math.sin(1 + 5 * n * n + 3 * k * k + 7 * part * (k + n + 1))),
    ),
  }));
}

export function samplesOf(options: SpinOptions, integrands: Integrands, rule: Rule): Sample[] {
  const { modes, box } = options;
  // The paper's box of 12 holds a gas of about T = 1, whose rate of collisions grows with the square of the box.
  const unit = box / 12;
  const dissipation = Math.PI / unit ** 2;
  const gas = {
    temperature: 2 * unit ** 2,
    muUp: 1.5 * unit ** 2,
    muDown: -0.5 * unit ** 2,
    ux: 0.4 * unit,
    uy: -0.2 * unit,
  };
  const [, ...up] = turned([0, ...UP.map((part) => part / Math.hypot(...UP))]);
  const fermiDirac = ([vx, vy]: readonly number[]): number[] => {
    const energy = ((vx - gas.ux) ** 2 + (vy - gas.uy) ** 2) / 2;
    const [along, against] = [gas.muUp, gas.muDown].map((mu) => 1 / (Math.exp((energy - mu) / gas.temperature) + 1));
    return [(along + against) / 2, ...up.map((part) => (part * (along - against)) / 2)];
  };
  const waves = wavesOf(modes);
  const thermal: Sample = {
    initial: { ...gas, ...byAxis("up", UP), ...byAxis("turn", TURN) },
    parameters: { dissipation, ...byAxis("field", FIELD) },
    ...valuesOf(options, fermiDirac),
    // Cd conserves only as far as the radii resolve the state.
    conservesOnly: [],
    shared: {
      from: sampled(waves, modes),
      into: sampled(collisionsOf(waves, integrands, options, rule, dissipation), modes),
    },
  };

  const w = [0.3, 0.05, -0.1, 0.15];
  const flat = turned(w);
  const coherent: Sample = {
    initial: { ...Object.fromEntries(COMPONENTS.map((name, k) => [name, w[k]])), ...byAxis("turn", TURN) },
    parameters: { dissipation: 0 },
    ...valuesOf(options, () => flat),
    // Cc has no trace. It keeps the spin only as far as the angles resolve the state.
    conservesOnly: ["mass", "momentumX", "momentumY", "energy"],
  };
  return [thermal, coherent];
}
