import { type Option, refuse } from "../options.js";
import { BEAM, BEAM_OPTIONS, type BeamOptions } from "./beam/options.js";
import { BGK, SIMPLIFIED_BGK } from "./bgk/options.js";
import { GRP, GRP_OPTIONS, type GrpOptions } from "./grp/options.js";
import type { CommonOptions, Method } from "./method.js";

export type RelativisticOptions = CommonOptions & BeamOptions & GrpOptions & { readonly flux: keyof typeof METHODS };

const HLLE: Method = {
  mostAxes: 3,
  carriesLevelSet: true,
  plan: ({ axes }) => ({ ghosts: 2, cfl: axes > 2 ? 0.3 : 0.4, limit: 1 / axes }),
};

export const METHODS = {
  hlle: HLLE,
  beam: BEAM,
  "simplified-bgk": SIMPLIFIED_BGK,
  bgk: BGK,
  grp: GRP,
} as const;

export const OPTIONS: readonly Option<RelativisticOptions>[] = [
  { name: "flux", meaning: "the scheme", default: "hlle", values: Object.keys(METHODS) },
  {
    name: "eos",
    meaning: "h = 1 + gamma p/((gamma - 1) density), or Synge's K3/K2",
    default: { text: "ideal, unless the scheme needs synge", value: ({ flux }) => METHODS[flux].eos ?? "ideal" },
    values: ["ideal", "synge"],
  },
  {
    name: "limiter",
    meaning: "of the slopes of hlle and of both bgk schemes",
    default: {
      text: "third-order for hlle, else van-leer",
      value: ({ flux }) => (flux === "hlle" ? "third-order" : "van-leer"),
    },
    formerDefault: "van-leer",
    values: ["third-order", "van-leer", "minmod", "none"],
  },
  ...BEAM_OPTIONS,
  ...GRP_OPTIONS,
  {
    name: "levelSet",
    meaning: "whether the mass carries a marker; a case sets it by giving one",
    default: false,
    values: [false, true],
  },
  { name: "axes", meaning: "axes of the grid; a case sets it by itself", default: 1, values: [1, 2, 3] },
  {
    name: "velocities",
    meaning: "components of the velocity; a case takes the fewest that it needs",
    default: { text: "axes", value: ({ axes }) => axes },
    values: [1, 2, 3],
  },
];

export function checkOptions({ flux, eos, axes, velocities, levelSet }: RelativisticOptions): void {
  const method = METHODS[flux];
  refuse(
    axes > method.mostAxes,
    "flux",
    `${flux} runs on at most ${method.mostAxes === 1 ? "one axis" : "two axes"}; hlle runs on three`,
  );
  refuse(velocities < axes, "velocities", `a grid of ${axes} axes needs ${axes} velocities`);
  refuse(eos !== (method.eos ?? eos), "eos", `${flux} is made for eos: ${method.eos}`);
  refuse(levelSet && !method.carriesLevelSet, "levelSet", `${flux} carries no level set; beam and hlle do`);
}
