/** Runs the generated solver on a model's samples. The generated tests make the same trials of the files of a package. */
import type { Backend, Workspace } from "../../runtime/backend.js";
import type { Signature } from "../../runtime/description.js";
import { InputError, StateError } from "../../runtime/errors.js";
import * as trials from "../../runtime/testing/index.js";
import type { Long } from "../algebra/long.js";
import { type Auditor, type Pair } from "./auditor.js";
import type { Evidence, Sample } from "./evidence.js";
import { dotLong } from "./rules.js";

/** For a model that brings no evidence: its default state. */
export const NO_EVIDENCE: Evidence = { samples: [{ initial: {}, parameters: {}, outputs: {} }] };

/** The evidence, rounded to doubles. */
export function trialsOf({ samples, moments = [], symmetries = [] }: Evidence, { inputs }: Signature): trials.Trials {
  const doubles = (values?: readonly Long[]): number[] | undefined => values?.map((value) => value.toNumber());
  const rounded = (sample: Sample): trials.Trial => ({
    ...sample,
    initial:
      Object.keys(sample.initial).length > 0
        ? sample.initial
        : Object.fromEntries(inputs.flatMap(({ name, default: value }) => (value ? [[name, value]] : []))),
    outputs: Object.fromEntries(Object.entries(sample.outputs).map(([name, value]) => [name, value.toNumber()])),
    populations: doubles(sample.populations),
    moments: doubles(sample.moments),
  });
  return {
    samples: samples.map(rounded),
    moments: moments.map(({ name, weights }) => ({ name, weights: doubles(weights) as number[] })),
    symmetries,
  };
}

/** For one solver at a time. Fresh pages would cost a solver of a high order more than its trial. */
function reusingMemory(backend: Backend): Backend {
  let largest: Workspace | undefined;
  return {
    name: backend.name,
    open(doubles) {
      if (largest && largest.heap.length >= doubles) largest.heap.fill(0, 0, doubles);
      else largest = backend.open(doubles);
      return { heap: largest.heap.subarray(0, doubles), bind: largest.bind };
    },
  };
}

export function checkSolver(auditor: Auditor, evidence: Evidence, subject: trials.Subject): void {
  const complete = evidence.samples.filter(({ populations, moments }) => populations && moments);
  if (complete.length > 0) {
    const pairs = ({ populations = [], moments = [] }: Sample): Pair[] =>
      moments.map((value, n) => [dotLong(populations, evidence.moments?.[n].weights ?? []), value]);
    auditor.equal(
      "moments.long",
      "in long floats, sums of the defined equilibrium over the nodes give the fluid's moments",
      () => complete.flatMap(pairs),
      1e-3,
    );
  }
  const backend = reusingMemory(subject.backend);
  const thrifty: trials.Subject = {
    ...subject,
    backend,
    createSolver: (setup, chosen = backend) => subject.createSolver(setup, chosen),
  };
  for (const { id, statement, tolerance, errors } of trials.lawsOf(
    subject.description,
    trialsOf(evidence, subject.description),
  )) {
    let [residual, outcome] = [NaN, ""];
    try {
      residual = Math.max(...errors(thrifty));
    } catch (error) {
      if (!(error instanceof StateError || error instanceof InputError)) throw error;
      outcome = `; but the solver stopped: ${error.message}`;
    }
    auditor.check(`solver.${id}`, statement + outcome, tolerance, () => residual);
  }
}
