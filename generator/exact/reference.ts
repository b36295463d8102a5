import type { Profile } from "../../runtime/inputs.js";

/** A known solution to draw beside a run. */
export interface Reference {
  /** In lower case, with hyphens. It becomes part of a file name. */
  readonly name: string;
  readonly outputs: Readonly<Record<string, Profile>>;
  /** Whether it solves the case's own equations, or does so once the flow is steady. If not, it is only a limit of them. */
  readonly holds?: boolean | "steady";
}
