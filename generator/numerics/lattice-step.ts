import type { Action } from "../../runtime/description.js";

/** @param boundaryTime The fraction of the step at which boundaries take their values. Parameters take theirs at its end. */
export function latticeStep(kernel: string, boundaryTime: number): Action[] {
  return [
    { kind: "clock", fraction: boundaryTime },
    { kind: "ghosts" },
    { kind: "clock", fraction: 1 },
    { kind: "run", kernel },
  ];
}
