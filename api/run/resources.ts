/** The threads and the memory that a run gets. */
import { availableParallelism, cpus, totalmem } from "node:os";
import { InputError, type Path } from "../../runtime/errors.js";
import { sharedAxes } from "../../runtime/setup.js";
import { AXIS_NAMES, cellsIn, LINE, mostMembers } from "../../runtime/slab.js";
import type { Plan } from "../case/plan.js";
import type { Cluster } from "./cluster.js";

/** With fewer cells than this to each, threads spend longer meeting than stepping. */
const FEWEST_CELLS = 32;
const MOST_THREADS = 1024;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

export function describeBytes(bytes: number): string {
  const power = Math.max(1, Math.min(5, Math.floor(Math.log10(bytes) / 3)));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${" kMGTP"[power]}B`;
}

export const describeWork = ({ problem }: Plan): string =>
  counted(cellsIn(sharedAxes(problem)), problem.replicas ? "replica" : "cell");

/** The most threads, over all ranks, that a case can be cut up for. */
export function mostThreads({ problem, order: { signature } }: Plan): number {
  return (problem.axes.length === 0 && signature.shares) || mostMembers(sharedAxes(problem), signature.ghosts);
}

/** For each rank. */
export function threadsFor(
  plan: Plan,
  cluster: Cluster,
  wanted: number | undefined,
  notify: (message: string) => void,
): number {
  const [{ axes, replicas }, { shares }, most] = [plan.problem, plan.order.signature, mostThreads(plan)];
  if (wanted !== undefined && !(Number.isInteger(wanted) && wanted >= 1 && wanted <= MOST_THREADS))
    throw new InputError(`threads must be a whole number from 1 to ${MOST_THREADS}, not ${wanted}`);
  const limit = axes.length === 0 ? "this case has work" : "the grid's last axis has room";
  const room = Math.floor(most / cluster.size);
  if (room === 0) {
    const path: Path = replicas
      ? ["parameters", "replicas"]
      : axes.length > 0
        ? ["grid", AXIS_NAMES[axes.length - 1]]
        : [];
    throw new InputError(`${limit} for ${most} of the ${cluster.size} ranks; use fewer, or make it larger`, path);
  }
  if ((wanted ?? 0) > room) notify(`warning: ${limit} for ${room} of the ${wanted} threads`);
  const useful = shares
    ? axes.length === 0
      ? shares / LINE
      : most
    : (replicas?.count ?? cellsIn(axes) / FEWEST_CELLS);
  // A launcher may bind each rank to cores of its own, or leave all of them the whole machine.
  const cores = Math.min(availableParallelism(), Math.max(1, Math.floor((cpus().length || Infinity) / cluster.here)));
  return cluster.least(Math.min(room, wanted ?? Math.min(cores, Math.ceil(useful / cluster.size))));
}

/** A container or a batch system may allow less than the machine has. */
export const presentBytes = (): number => Math.min(totalmem(), process.constrainedMemory() || Infinity);

/** Every solver holds its inputs or outputs, and a solution. That is known before anything is derived. */
export function leastBytes({ problem, order: { signature } }: Plan): number {
  const pooled = Object.values(problem.replicas?.pools ?? {}).reduce((sum, length) => sum + length, 0);
  return 8 * cellsIn(sharedAxes(problem)) * (Math.max(signature.inputs.length, signature.outputs.length) + 1 + pooled);
}

/** @param bytes For the whole job. */
export function checkMemory(bytes: number, { problem }: Plan, { here, size }: Cluster): void {
  const needed = (bytes * here) / size;
  if (needed <= presentBytes()) return;
  const message = `the fields need at least ${describeBytes(needed)}, and this machine has ${describeBytes(presentBytes())}`;
  throw new InputError(message, [problem.replicas ? "parameters" : "grid"]);
}
