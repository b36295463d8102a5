/** Riemann problems that are drawn over many decades, and how far a scheme is from their exact solutions. */
import { memoised, range } from "../../generator/algebra/lists.js";
import { radialSimilarity } from "../../generator/exact/radial-similarity.js";
import { planCase } from "../../api/case/plan.js";
import { gammaLaw, solveRiemann, synge, ultrarelativistic } from "../../index.js";
import { meanSize } from "./quantum.js";
import { createSolver, seeded, total } from "./tools.js";

const GRID = (cells) => ({ x: { from: -0.5, to: 0.5, cells } });
const END = 0.4;
const GASES = { synge, massless: ultrarelativistic };
const gasOf = (gas) => GASES[gas] ?? gammaLaw(gas);

/** Numbers that are spread evenly over the decades between two powers of ten. */
function diceOf(draw) {
  const random = seeded(7 + 7919 * draw);
  range(3).forEach(random);
  return { random, decades: (from, to) => 10 ** (from + (to - from) * random()) };
}

/** Most sides run at each other, and some rest. */
const headingOf = (random, inwards) => (random() < 0.2 ? 0 : random() < 0.7 ? inwards : -inwards);

/** Of what is conserved and of its flux: the mass and the energy. */
function balanceOf(gas, { density, pressure, ux, uy = 0 }) {
  const lorentzSquared = 1 / ((1 - ux) * (1 + ux) - uy ** 2);
  const mass = density * Math.sqrt(lorentzSquared);
  const inertia = density * gasOf(gas)(pressure / density)[0] * lorentzSquared;
  return { held: [mass, inertia - pressure], flux: [mass * ux, inertia * ux] };
}

/**
 * How far the mass or the energy lies from where it should, on average and in lengths of the tube. Unlike a difference of
 * densities, that is small for a shell that is thinner than a cell. The exact amount below x is x U - t F, plus a constant.
 */
function misplacement(cells, exactAt, sides, time) {
  const faces = range(50).map((n) => Math.round(((n + 1) * cells.length) / 50));
  const exact = faces.map((face) => exactAt((face / cells.length - 0.5) / time));
  const errors = [0, 1].map((q) => {
    const start = 0.5 * sides[0].held[q] + time * sides[0].flux[q];
    const due = faces.map(
      (face, n) => start + (face / cells.length - 0.5) * exact[n].held[q] - time * exact[n].flux[q],
    );
    const found = faces.map((face) => total(cells.slice(0, face).map(({ held }) => held[q])) / cells.length);
    const whole = Math.max(due.at(-1), 0.5 * (sides[0].held[q] + sides[1].held[q]));
    return meanSize(found.map((value, n) => value - due[n])) / whole;
  });
  return Math.max(...errors);
}

/** The share of the tube that no wave has reached, and whose pressure is off by a tenth all the same. */
function disturbance(solver, pressures, [first, last], [left, right]) {
  const reach = 0.15;
  const off = [...solver.positions("x")].filter((x, i) => {
    const side = x < first - reach ? left : x > last + reach ? right : undefined;
    return side && Math.abs(pressures[i] / side.pressure - 1) > 0.1;
  });
  return off.length / pressures.length;
}

const relativisticDraw = memoised((key) => {
  const [draw, gas, fastest, isSheared] = JSON.parse(key);
  const { random, decades } = diceOf(draw);
  const sides = [1, -1].map((inwards) => {
    const density = decades(-1, 1);
    const along = headingOf(random, inwards) * decades(-1, draw % 3 === 0 ? Math.log10(fastest) : 2);
    const across = isSheared ? 2 * random() - 1 : 0;
    const lorentz = Math.hypot(1, along, across);
    // A double cannot hold less heat than this beside the energy of the motion.
    const temperature = Math.max(decades(-4, 3), 1e-13 * lorentz ** 2);
    return { density, pressure: density * temperature, ux: along / lorentz, uy: across / lorentz };
  });
  const solution = solveRiemann(...sides, gasOf(gas));
  const exactAt = memoised((speed) => balanceOf(gas, solution.at(speed)));
  return solution && { sides, solution, exactAt, magnetisation: decades(-2, 2) };
});

/**
 * A field across the flow acts as a gas with Γ = 2 does, so in such a gas it only takes over a share of the pressure.
 * Every other draw has a cell on the membrane, which moves with the contact.
 */
export function relativisticProblem(scheme, draw, backend) {
  const { model, options, parameters, gas, fastest = 1e6, isSheared = false, isMagnetised = false } = scheme;
  const problem = relativisticDraw(JSON.stringify([draw, gas, fastest, isSheared]));
  if (!problem) return undefined;
  const { sides, solution, exactAt, magnetisation } = problem;
  const [left, right] = sides;
  const thinner = Math.min(left.density, right.density);
  const middle = { density: thinner, pressure: Math.min(left.pressure, right.pressure), ux: solution.speeds[2], uy: 0 };
  const given = (of) => (x) => of(Math.abs(x) < 1e-9 ? middle : x < 0 ? left : right);
  const share = isMagnetised ? magnetisation / (1 + magnetisation) : 0;
  const initial = {
    [model === "relativistic-mixture" ? "density1" : "density"]: given(({ density }) => density),
    pressure: given(({ pressure }) => (1 - share) * pressure),
    ux: given(({ ux }) => ux),
    ...(isSheared && { uy: given(({ uy }) => uy) }),
    ...(isMagnetised && { by: given(({ pressure, ux }) => Math.sqrt((2 * share * pressure) / (1 - ux ** 2))) }),
  };
  const errorOn = async (count) => {
    const setup = { parameters, grid: GRID(count + (draw % 2)), initial, boundaries: { x: "outflow" } };
    const solver = await createSolver({ model, options }, setup, { backend });
    solver.advanceTo(END);
    const [density, heat, ux] = ["density", "pressure", "ux"].map((name) => solver.output(name));
    const uy = isSheared ? solver.output("uy") : [];
    const field = isMagnetised ? solver.output("magneticPressure") : [];
    const pressures = heat.map((value, i) => value + (field[i] ?? 0));
    const cells = [...ux].map((speed, i) =>
      balanceOf(gas, { density: density[i], pressure: pressures[i], ux: speed, uy: uy[i] }),
    );
    const heads = [solution.speeds[0], solution.speeds[4]].map((speed) => speed * END);
    const balances = sides.map((side) => balanceOf(gas, side));
    return Math.max(misplacement(cells, exactAt, balances, END), disturbance(solver, pressures, heads, sides));
  };
  return { told: JSON.stringify(sides), errorOn };
}

/** Mach numbers up to 1000, from classical gases to degenerate ones. */
export function quantumProblem({ model, options }, draw, backend) {
  const { random, decades } = diceOf(draw);
  const sides = [1, -1].map((inwards) => {
    const temperature = decades(-1.5, 1.5);
    const fugacity = options.statistics === "fermi" ? decades(-2, 4) : 0.99 * decades(-3, 0);
    return { temperature, fugacity, ux: headingOf(random, inwards) * Math.sqrt(temperature) * decades(-1, 3) };
  });
  const initial = Object.fromEntries(
    Object.keys(sides[0]).map((name) => [name, `x < 0 ? ${sides[0][name]} : ${sides[1][name]}`]),
  );
  const planOn = (count) =>
    planCase({ model, options, grid: GRID(count), initial, boundaries: { x: "outflow" }, time: { steps: 1 } });
  const { order, problem } = planOn(8);
  // The longest of these times in which no wave reaches an end. There is none if the gases part and leave a vacuum.
  const time = range(40)
    .map((n) => 2 / 1.4 ** n)
    .find((end) => order.model.references(order.options, problem, end).length > 0);
  if (!time) return undefined;
  const [{ outputs }] = order.model.references(order.options, problem, time);
  const balanceAt = (value) => {
    const [density, pressure, ux] = ["density", "pressure", "ux"].map(value);
    const energy = 0.5 * (density * ux ** 2 + order.options.dimensions * pressure);
    return { held: [density, energy], flux: [density * ux, (energy + pressure) * ux] };
  };
  const exactAt = (speed) => balanceAt((name) => outputs[name](speed * time, 0, 0, time));
  const errorOn = async (count) => {
    const solver = await createSolver({ model, options }, planOn(count).setup, { backend });
    solver.advanceTo(time);
    const found = Object.fromEntries(["density", "pressure", "ux"].map((name) => [name, solver.output(name)]));
    const cells = range(count).map((i) => balanceAt((name) => found[name][i]));
    return misplacement(cells, exactAt, [exactAt(-1 / time), exactAt(1 / time)], time);
  };
  return { told: JSON.stringify(sides), errorOn };
}

/** A uniform gas that runs towards the middle or away from it. Its exact energy within r is (r T⁰⁰ - t T⁰ʳ) r^(d-1)/d. */
export function radialProblem({ model, options }, draw, backend) {
  const { random, decades } = diceOf(draw);
  const d = options.dimensions;
  const initial = { pressure: decades(-6, 6), ux: Math.sin(Math.atan((random() < 0.6 ? -1 : 1) * decades(-1, 4))) };
  const { at } = radialSimilarity(d, initial.ux);
  const energyOf = (pressure, ux) => balanceOf("massless", { density: 1, pressure, ux: pressure > 0 ? ux : 0 });
  const radii = range(50).map((n) => (n + 1) / 50);
  const due = radii.map((r) => {
    const { held, flux } = energyOf(initial.pressure * at(END / r).pressure, at(END / r).ux);
    return ((r * held[1] - END * flux[1]) * r ** (d - 1)) / d;
  });
  const errorOn = async (count) => {
    const solver = await createSolver(
      { model, options },
      { grid: { x: { to: 1, cells: count } }, initial },
      { backend },
    );
    solver.advanceTo(END);
    const [pressure, ux] = ["pressure", "ux"].map((name) => solver.output(name));
    const shells = range(count).map(
      (i) => (energyOf(pressure[i], ux[i]).held[1] * ((i + 1) ** d - i ** d)) / count ** d / d,
    );
    return meanSize(radii.map((r, n) => total(shells.slice(0, Math.round(r * count))) - due[n])) / due.at(-1);
  };
  return { told: JSON.stringify(initial), errorOn };
}
