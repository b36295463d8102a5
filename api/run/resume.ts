/** Whether a case is the one that a checkpoint was written for. */
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Options } from "../../generator/models/options.js";
import { InputError } from "../../runtime/errors.js";
import { type Checkpoint, findCheckpoint } from "../../runtime/node/checkpoint.js";
import { FILES, type Notes } from "../../runtime/node/march.js";
import type { Case } from "../case/case.js";
import type { Plan } from "../case/plan.js";

/** All that the solution depends on, in the form in which a checkpoint stores it. */
export function identityOf(
  { constants, parameters, initial, boundaries, force, potential, units, time }: Case,
  { order, problem, table, mask }: Plan,
): Notes["identity"] {
  const { axes: grid, start, dt, cfl } = problem;
  const parts = {
    model: order.model.name,
    definitions: order.model.digest,
    options: order.options,
    constants,
    parameters,
    grid,
    // A table or a picture may move, but not change.
    initial: initial && { ...initial, ...(table && { file: table.sha256 }), ...(mask && { obstacle: mask.sha256 }) },
    force,
    potential,
    units,
    boundaries,
    time: { start, dt: problem.dtAt ? time?.dt : dt, cfl },
  };
  return JSON.parse(
    JSON.stringify(parts, (_, value: unknown) => (value === Infinity ? "inf" : value)),
  ) as Notes["identity"];
}

export function resumable(
  folder: string,
  data: Case,
  plan: Plan,
  notify: (message: string) => void,
): Checkpoint<Notes> {
  const checkpoint = findCheckpoint<Notes>(join(folder, FILES.checkpoints), notify);
  const stored = checkpoint.notes.identity;
  const identity = identityOf(data, plan);
  const storedOptions = stored.options as Options;
  const renewed = plan.order.model.options
    .filter(({ name, formerDefault }) => formerDefault !== undefined && storedOptions[name] === formerDefault)
    .map(({ name }) => name)
    .filter((name) => data.options?.[name] === undefined && plan.order.options[name] !== storedOptions[name]);
  // Options that later versions add are not in an older checkpoint, and do not count as a change. Nor do new defaults.
  const known = (options: unknown): object =>
    Object.keys(storedOptions)
      .filter((name) => !renewed.includes(name))
      .map((name) => (options as Options)[name]);
  const changed = Object.keys({ ...stored, ...identity }).find((key) =>
    key === "options"
      ? !isDeepStrictEqual(known(stored[key]), known(identity[key]))
      : !isDeepStrictEqual(stored[key], identity[key]),
  );
  if (changed === "definitions")
    throw new InputError(`the run in ${folder} cannot be resumed, because its model file has changed`, ["model"]);
  if (changed)
    throw new InputError(
      `the run in ${folder} cannot be resumed, because it had ${changed}: ${JSON.stringify(stored[changed] ?? {})}`,
      [changed],
    );
  for (const name of renewed)
    notify(
      `options.${name} was ${storedOptions[name]} in this run, and goes on with today's default, ${plan.order.options[name]}`,
    );
  notify(`resuming from step ${checkpoint.steps}`);
  return checkpoint;
}
