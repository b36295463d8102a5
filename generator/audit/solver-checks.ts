/** Runs the generated solver on a model's samples. The generated tests make the same trials of the files of a package. */
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Signature, SolverDescription } from "../../runtime/description.js";
import * as trials from "../../runtime/testing/index.js";
import type { Long } from "../algebra/long.js";
import { packagePath } from "../installation.js";
import { type Auditor, type Pair } from "./auditor.js";
import type { Evidence, Sample } from "./evidence.js";
import { dotLong } from "./rules.js";
import { type Hearing, type Verdict, verdictsOf } from "./verdicts.js";

/** With so many populations, the laws that step a whole grid take longer than starting a thread for them. */
const MANY_POPULATIONS = 500;
const ON_A_GRID = ["conserves", "symmetric", "stops"];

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

async function onAThread(hearing: Hearing): Promise<Record<string, Verdict>> {
  const program = packagePath("dist", "generator", "audit", "verdicts-thread.js");
  const [verdicts] = await once(new Worker(program, { workerData: hearing, execArgv: [] }), "message");
  return verdicts as Record<string, Verdict>;
}

/** @param meanwhile Other checks, which come first in the audit. */
export async function checkSolver(
  auditor: Auditor,
  evidence: Evidence,
  description: SolverDescription,
  wasm: Hearing["wasm"],
  meanwhile: () => Promise<void>,
): Promise<void> {
  const hearing = { description, wasm, trials: trialsOf(evidence, description) };
  const laws = trials.lawsOf(description, hearing.trials);
  const isLarge = description.fields[description.solution] >= MANY_POPULATIONS;
  const own = laws.map(({ id }) => id).filter((id) => !isLarge || !ON_A_GRID.includes(id));
  // Those laws read no moments, whose weights would take long to copy.
  const sent = { ...hearing, trials: { ...hearing.trials, moments: [] }, laws: ON_A_GRID };
  const [theirs, ours] = await Promise.all([
    isLarge ? onAThread(sent) : {},
    meanwhile().then(() => {
      checkMoments(auditor, evidence);
      return verdictsOf({ ...hearing, laws: own });
    }),
  ]);
  const verdicts: Record<string, Verdict> = { ...theirs, ...ours };
  for (const { id, statement, tolerance } of laws) {
    const { residual, failure } = verdicts[id];
    const outcome = failure ? `; but the solver stopped: ${failure}` : "";
    auditor.check(`solver.${id}`, statement + outcome, tolerance, () => residual);
  }
}

function checkMoments(auditor: Auditor, evidence: Evidence): void {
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
}
