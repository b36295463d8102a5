/** Requests and clocks differ from member to member, so the team agrees on them, about ten times a second. */
import type { Team } from "../team.js";

const LOOK_MILLISECONDS = 100;

export class Lookout {
  isStopping: boolean = false;
  wantsCheckpoint: boolean = false;
  private stepsBetween: number = 1;
  private stepsLeft: number = 1;
  private looked: number = performance.now();
  private saved: number = performance.now();

  /** @param stop Shared with whoever may ask the run to stop, by setting it to 1. */
  constructor(
    private readonly team: Team,
    private readonly stop: Int32Array,
    private readonly checkpointMinutes: number,
  ) {}

  /** Every member calls it after each step. It tells whether there is something to do before the next. */
  interrupts(): boolean {
    if (--this.stepsLeft > 0) return false;
    const now = performance.now();
    const seen = Float64Array.of(Atomics.load(this.stop, 0), now - this.saved, now - this.looked);
    this.team.reduce(seen, "max");
    const [stop, sinceCheckpoint, sinceLook] = seen;
    [this.isStopping, this.wantsCheckpoint] = [stop > 0, sinceCheckpoint >= 60_000 * this.checkpointMinutes];
    this.stepsLeft = this.stepsBetween = Math.ceil(this.stepsBetween * Math.min(2, LOOK_MILLISECONDS / sinceLook));
    this.looked = now;
    return this.isStopping || this.wantsCheckpoint;
  }

  noteCheckpoint(): void {
    [this.saved, this.wantsCheckpoint] = [performance.now(), false];
  }
}
