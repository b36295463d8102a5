/** Turns signals into a request to stop at a checkpoint. Until `listen` is called there is nothing to lose, and they end the process. */
import { constants } from "node:os";

/** mpirun hands SIGUSR2 on to its ranks and then leaves them alone, whereas it kills them a second after the others. */
const SIGNALS = ["SIGINT", "SIGTERM", "SIGUSR2"] as const;
/** npx passes on a Ctrl-C that the terminal has delivered already. */
const ECHO_MILLISECONDS = 1000;

export class Interruption {
  /** What a shell would report for the signal, once there has been one. */
  status: number | undefined;
  private readonly controller: AbortController = new AbortController();
  private since: number = 0;

  constructor(private readonly notify: (message: string) => void) {}

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  listen(): void {
    for (const name of SIGNALS) process.on(name, () => this.receive(name));
  }

  private receive(name: (typeof SIGNALS)[number]): void {
    if (this.status === undefined) {
      [this.status, this.since] = [128 + constants.signals[name], performance.now()];
      this.notify(`stopping at a checkpoint${name === "SIGINT" ? "; press Ctrl-C again to leave without one" : ""}`);
      this.controller.abort();
    } else if (name === "SIGINT" && performance.now() - this.since > ECHO_MILLISECONDS) {
      process.removeAllListeners(name).kill(process.pid, name);
    }
  }
}
