/** Keeps a member's first failure, so that the team can finish the step together and then name the same one. */
import type { Failure } from "./errors.js";
import type { Slab } from "./slab.js";
import type { Team } from "./team.js";

type Cause = Pick<Failure, "field" | "reason">;

export class FailureLog {
  /** Counts the actions since the last look, which all members take in the same order. */
  action: number = 0;
  /** The action, the cell's indices from z to x, the cause and the position. The team reports the lowest, in that order. */
  private readonly first: Float64Array = new Float64Array(8).fill(Infinity);
  private readonly vote: Float64Array = new Float64Array(1);

  /**
   * @param causes Everything that can go wrong, listed alike on all members.
   * @param positionOf Where a cell lies in space. A replica lies nowhere.
   */
  constructor(
    private readonly causes: readonly Cause[],
    private readonly slab: Slab,
    private readonly team: Team,
    private readonly positionOf: (cell: number) => readonly number[],
  ) {}

  codeOf({ field, reason }: Cause): number {
    return this.causes.findIndex((cause) => cause.field === field && cause.reason === reason);
  }

  note(cell: number, code: number): void {
    if (this.first[0] < Infinity) return;
    const [i = 0, j = 0, k = 0] = this.slab.indicesOf(cell);
    this.first.set([this.action, k, j, i, code, ...this.positionOf(cell)]);
  }

  /** Whether any member has noted a failure. */
  any(): boolean {
    this.action = 0;
    this.vote[0] = this.first[0];
    this.team.reduce(this.vote, "min");
    return this.vote[0] < Infinity;
  }

  /** The team's first failure, which is then forgotten. */
  take(step: number, time: number): Failure {
    let leading = true;
    const [, k, j, i, code, ...position] = this.first.map((own) => {
      this.vote[0] = leading ? own : Infinity;
      this.team.reduce(this.vote, "min");
      leading &&= own === this.vote[0];
      return this.vote[0];
    });
    this.first.fill(Infinity);
    const cell = [i, j, k].slice(0, this.slab.axes.length);
    return { step, time, cell, position: position.filter((value) => value < Infinity), ...this.causes[code] };
  }
}
