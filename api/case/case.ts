/** The keys of a case, which give its type, its first checks and its JSON Schema. docs/cases.md explains them. */
import { z } from "zod/v3";
import type { ModelSource } from "../../generator/models/catalogue.js";
import type { Options } from "../../generator/models/options.js";
import { checkAgainst, isMapping, mapping, mustBe, section, wanting } from "../../generator/text/forms.js";

const FORMAT = 1;

/** A number, or a formula such as "x < 0 ? 1 : 1/8". */
type Value = number | string;
type Values = Readonly<Record<string, Value>>;

// Which numbers are in range is for a key's reader to say.
const SCALARS = [z.number(), z.nan(), z.string()] as const;
const VALUE = z.union(SCALARS, wanting("a number or a formula"));
const FIELD = z.union([...SCALARS, z.array(VALUE)], wanting("a number or a formula"));
const value = (description: string): z.ZodOptional<z.ZodType<Value>> => VALUE.optional().describe(description);
const unit = (description: string): z.ZodOptional<z.ZodString> =>
  z.string(wanting("a unit")).optional().describe(description);
const flag = (description: string): z.ZodOptional<z.ZodBoolean> =>
  z.boolean(wanting("true or false")).optional().describe(description);

/** A mapping whose names are the user's or the model's. */
const named = <T = Values>(form: z.ZodTypeAny, known: z.ZodRawShape = {}): z.ZodType<NoInfer<T>> =>
  mapping(known, form) as z.ZodType;
const byAxis = <T>(form: z.ZodType<T>): z.ZodType<{ readonly x?: T; readonly y?: T; readonly z?: T }> =>
  mapping({ x: form.optional(), y: form.optional(), z: form.optional() });

const AXIS = mapping({
  from: value("The low end"),
  to: value("The high end"),
  cells: z.union(SCALARS, wanting("a whole number")).describe("The number of cells"),
});

const A_BOUNDARY = wanting("a kind of boundary, or a mapping with type, or one with low and high");
const SIDE = z.union([z.string(), named<{ readonly type: string } & Values>(FIELD, { type: z.string() })], A_BOUNDARY);
const ENDS: z.ZodType<Readonly<Record<"low" | "high", z.infer<typeof SIDE>>>> = mapping({
  low: SIDE,
  high: SIDE,
  type: z.undefined(),
});

function checkModel(model: unknown, { path, addIssue }: z.RefinementCtx): void {
  if (typeof model === "string" || (isMapping(model) && (typeof model.derive === "function" || "kind" in model)))
    return;
  addIssue({
    code: "custom",
    message: mustBe(path, "the name of a model or the path of a model file; `kinegen models` lists the names", model),
  });
}

export const CASE = mapping({
  format: section(
    "The version of the case format",
    z.literal(FORMAT, wanting(`${FORMAT} for this version of Kinegen`)),
  ),
  model: z.custom<ModelSource>().superRefine(checkModel).describe("A built-in model, or the path of a model file"),
  options: section("What is fixed when the solver is generated", named<Options>(z.any())),
  units: section(
    "The base units of the solver and its results",
    mapping({
      length: unit("Such as fm"),
      energy: unit("Such as MeV or K"),
      speed: unit("That of graphene's carriers"),
    }),
  ),
  constants: section("Named numbers for formulas", named(VALUE)),
  parameters: section("Numbers, or formulas in x, y, z and t", named(FIELD)),
  force: section("Formulas in place, time and momentum", byAxis(VALUE)),
  potential: value("A formula in place and time, down whose slope a force acts"),
  map: section(
    "A shape, or formulas that curve the grid",
    z.union([z.string(), named(VALUE)], wanting("a shape, or a mapping of names to formulas")),
  ),
  grid: section("The axes", byAxis(AXIS.describe("An axis"))),
  initial: section(
    "The state at the start",
    named(FIELD, { file: z.string(wanting("the path of a table")).optional().describe("A table of fields") }),
  ),
  boundaries: section(
    "A kind, a kind with values, or one for each end",
    byAxis(z.union([...SIDE.options, ENDS], A_BOUNDARY)),
  ),
  time: section(
    "When to stop, and in what steps",
    mapping({
      start: value("The time of the initial state"),
      end: value("The time at which to stop"),
      steps: value("The number of steps after which to stop"),
      cfl: value("The Courant number"),
      dt: value("The time step, in place of cfl. It may be a formula in t"),
      until: z
        .literal("steady", wanting('"steady"'))
        .optional()
        .describe("Stop once nothing changes, and no input will"),
      tolerance: value("The change in 100 steps that counts as steady"),
    }),
  ),
  outputs: section("More columns, as formulas in other outputs and integral(...)", named(VALUE)),
  output: section(
    "What to write, and how often",
    mapping({
      every: value("Steps between snapshots"),
      interval: value("Time between snapshots"),
      historyEvery: value("Steps between rows of history.csv"),
      checkpointEvery: value("Steps between checkpoints"),
      checkpointMinutes: value("The most minutes between checkpoints"),
      checkpoints: flag("Whether to write checkpoints"),
      vtk: flag("Whether to write VTK snapshots"),
      npz: flag("Whether to write final.npz, and snapshots for NumPy"),
      probes: section(
        "Named points at which to follow the outputs",
        named<Readonly<Record<string, Values>>>(byAxis(VALUE)),
      ),
      integrals: section("Named formulas to integrate over the grid", named(VALUE)),
      distribution: z
        .union([z.boolean(), z.literal("probes")], wanting("true, false or probes"))
        .optional()
        .describe("Whether to write distribution.npz, in every cell or at the probes"),
      plots: flag("Whether to draw the results"),
    }),
  ),
  exact: section("Formulas for outputs, to measure the run against", named(VALUE)),
  sweep: section(
    "For kinegen sweep: keys such as parameters.tau, each with a list of values",
    named<Readonly<Record<string, readonly (Value | boolean)[]>>>(
      z
        .array(z.union([...SCALARS, z.boolean()], wanting("a number or a text")), wanting("a list of values"))
        .min(1, "give at least one value"),
    ),
  ),
});

/** What a case file holds. */
export type Case = z.infer<typeof CASE>;

/** Checks its keys and the kinds of their values. What they say is checked as it is planned. */
export const checkCase = (data: Case): void => checkAgainst(CASE, data);
