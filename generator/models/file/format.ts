/** The keys of a model file, which give its type, its first checks and its JSON Schema. docs/model-files.md explains them. */
import { z } from "zod/v3";
import { InputError, unknownName } from "../../../runtime/errors.js";
import { checkAgainst, mapping, mustBe, section, wanting } from "../../text/forms.js";

const FORMAT = 1;

/** The most of each thing that a file may have. */
export const LIMITS = {
  entries: 100,
  variables: 12,
  terms: 4,
  /** In one formula as it is typed, and how deep it is once the names in it are written out. */
  characters: 1000,
  depth: 250,
  /** Along one coordinate, and in all. */
  count: 256,
  nodes: 50_000,
} as const;

type Value = number | string;
type Values = Readonly<Record<string, Value>>;

const VALUE = z.union(
  [z.number(), z.string().max(LIMITS.characters, `a formula may have at most ${LIMITS.characters} characters`)],
  wanting("a number or a formula"),
);
const fewerThan = (most: number, what: string): [(value: object) => boolean, string] => [
  (value) => Object.keys(value).length <= most,
  `a model may have at most ${most} ${what}`,
];
const values = (most: number = LIMITS.entries): z.ZodType<Values> =>
  mapping({}, VALUE).refine(...fewerThan(most, "entries here"));
const list = (what: string): z.ZodType<readonly Value[]> =>
  z.array(VALUE, wanting(`a list of ${what}, as in [a, b]`)).refine(...fewerThan(LIMITS.entries, what));
const byAxis = <T>(form: z.ZodType<T>): z.ZodType<{ readonly x?: T; readonly y?: T; readonly z?: T }> =>
  mapping({ x: form.optional(), y: form.optional(), z: form.optional() });
const COUNT = z.number(wanting("a whole number")).optional();

const COMMON = {
  format: section(
    "The version of the model format",
    z.literal(FORMAT, wanting(`${FORMAT} for this version of Kinegen`)),
  ),
  name: z
    .string(wanting("a name"))
    .regex(/^[A-Za-z][\w.-]{0,63}$/, "a name starts with a letter, and has at most 64 letters, digits, dots, - and _")
    .describe("What results and generated code call the model"),
  options: section("Numbers that are fixed when the solver is generated", values()),
  parameters: section("Defaults of numbers that are free at run time", values()),
  state: values(LIMITS.variables).describe("The variables of a cell, with their defaults"),
  let: section("Named formulas", values()),
  outputs: section("More columns of the results", values()),
};

const TERM = mapping({
  rate: VALUE.describe("One over the relaxation time, in the momentum and the state"),
  conserves: list("formulas").describe("One quantity for each variable that is not fixed"),
  fixed: section("Variables that have a given value in this term", values()),
});

export const KINETIC = mapping({
  ...COMMON,
  kind: z.literal("kinetic"),
  momentum: mapping({
    dimensions: z.union([z.literal(1), z.literal(2), z.literal(3)], wanting("1, 2 or 3")).describe("Of momentum space"),
    energy: VALUE.describe("E, in p or in px, py and pz"),
    weight: VALUE.describe("The weight whose Gauss rule gives the nodes"),
    nodes: mapping({ radial: COUNT, directions: COUNT, azimuths: COUNT, x: COUNT, y: COUNT, z: COUNT }).describe(
      "How many",
    ),
  }).describe("The particles and their nodes"),
  equilibrium: VALUE.describe("A formula in the momentum and the state"),
  collision: z
    .union(
      [
        TERM,
        z
          .array(TERM)
          .min(1, "give at least one term; its rate may be 0")
          .max(LIMITS.terms, `a model may have at most ${LIMITS.terms} terms`),
      ],
      wanting("a term with rate and conserves, or a list of such terms"),
    )
    .describe("Terms of the form rate (equilibrium - f)"),
  force: section("Formulas in place, time and momentum", byAxis(VALUE)),
});

export const CONSERVATION_LAW = mapping({
  ...COMMON,
  kind: z.literal("conservation-law"),
  conserved: values(LIMITS.variables).describe("Formulas in the state, as many as it has variables"),
  flux: byAxis(list("formulas")).describe("For each axis, a list in the order of conserved"),
  source: section("A list in the order of conserved", list("formulas")),
  admissible: section("Conditions that every state must meet", list("conditions")),
});

export type KineticFile = z.infer<typeof KINETIC>;
export type ConservationFile = z.infer<typeof CONSERVATION_LAW>;

/** What a model file holds. */
export type ModelFile = KineticFile | ConservationFile;

export const FORMS = { kinetic: KINETIC, "conservation-law": CONSERVATION_LAW };

/** Checks its keys and the kinds of their values. */
export function checkFormat(data: Readonly<Record<string, unknown>>): ModelFile {
  const kinds = Object.keys(FORMS);
  const { kind, format } = data;
  // A later format may have other kinds and keys.
  checkAgainst(z.object({ format: COMMON.format }), { format });
  if (typeof kind !== "string") throw new InputError(mustBe(["kind"], kinds.join(" or "), kind), ["kind"]);
  if (!kinds.includes(kind)) throw new InputError(unknownName("kind", kind, kinds), ["kind"]);
  checkAgainst(FORMS[kind as keyof typeof FORMS], data);
  return data as ModelFile;
}
