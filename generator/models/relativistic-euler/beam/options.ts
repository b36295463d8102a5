import { type Option, refuse } from "../../options.js";
import type { Method } from "../method.js";

export type BeamOptions = {
  readonly transport: "upwind" | "tvd2" | "eno2" | "eno3" | "eno3-printed";
  readonly splitting: "strang" | "none";
};

export const BEAM_OPTIONS: readonly Option[] = [
  {
    name: "transport",
    meaning: "the limiter of beam; the printed eno3 is of second order",
    default: "eno2",
    values: ["upwind", "tvd2", "eno2", "eno3", "eno3-printed"],
  },
  { name: "splitting", meaning: "how beam takes two axes", default: "strang", values: ["strang", "none"] },
];

export const BEAM: Method<BeamOptions> = {
  mostAxes: 2,
  carriesLevelSet: true,
  plan({ transport, splitting, axes }) {
    refuse(
      axes > 1 && splitting === "none" && transport !== "upwind",
      "splitting",
      "without splitting, only transport: upwind is stable",
    );
    return { ghosts: { upwind: 1, tvd2: 2 }[transport as string] ?? 3, cfl: 0.8, limit: 1 };
  },
};
