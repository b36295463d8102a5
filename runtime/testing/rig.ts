/** A back end that steps in around two kinds of kernel, so that a trial is quick and reaches all the code. */
import { type Backend, FIRST_REDUCTION, type Launch, type Workspace } from "../backend.js";
import type { Action, SolverDescription } from "../description.js";
import type { Subject } from "./trial.js";

export type Sharing = Extract<Action, { kind: "share" }>;

export const sharingOf = ({ step }: SolverDescription): Sharing | undefined =>
  step.find((action) => action.kind === "share");

/** @param flagged Positions to mend, as the flows of trials need no mending. They take effect when the list is filled. */
export function rigged({ description, backend }: Subject, flagged: readonly number[]): Backend {
  const sharing = sharingOf(description);
  const repeats = description.step.filter((action) => action.kind === "repeat");
  const rig = (workspace: Workspace): Workspace => ({
    heap: workspace.heap,
    bind(kernel, launch) {
      if (kernel === sharing?.kernel) return thinned(workspace, kernel, launch, description.fields[sharing.into]);
      const run = workspace.bind(kernel, launch);
      const flag = repeats.find((action) => action.kernel === kernel)?.flag;
      if (flag === undefined) return run;
      let hasFlagged = false;
      return () => {
        run();
        if (hasFlagged || flagged.length === 0) return;
        for (const cell of flagged) launch.fields[description.solution][flag * launch.box.stride + cell] = 1;
        launch.results[FIRST_REDUCTION] = 1;
        hasFlagged = true;
      };
    },
  });
  return { name: backend.name, open: (doubles) => rig(backend.open(doubles)) };
}

/** All shares run the same code, so a flow takes the first and the middle one. The law `shares` tries the whole sum. */
function thinned(workspace: Workspace, kernel: string, launch: Launch, components: number): () => void {
  const { first, countX, stride } = launch.box;
  const { share, part } = launch.fields;
  const run = workspace.bind(kernel, { ...launch, box: { ...launch.box, countX: Math.min(2, countX) } });
  return () => {
    share[first + 1] = countX >> 1;
    run();
    // A vector runs on into the shares that are left out.
    for (let q = 0; q < components; q++) part.fill(0, q * stride + first + 2, q * stride + first + countX);
  };
}
