import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { withPlan } from "../api/case/plan.js";
import { parseFormula } from "../generator/algebra/formula.js";
import { toProfile } from "../generator/algebra/formula-double.js";
import { decimalIn } from "../generator/audit/claims.js";
import { audit, InputError, quadrature, readCase, readClaims, runCase } from "../index.js";
import { EXAMPLES } from "./support/flows.js";
import { example, leading, newFolder, SEEDED } from "./support/tools.js";

const valueOf = (text, constants = {}) => toProfile(parseFormula(text, Object.keys(constants)), constants);
const folder = newFolder();
const fileWith = (name, contents) => (writeFileSync(join(folder, name), contents), join(folder, name));
const planOf = async (contents) => withPlan(readCase(fileWith("case.yaml", contents)).data, async (plan) => plan);
const LINE = "model: juttner\ngrid: { x: { cells: 8 } }\n";

test.each([
  ["1d-3", 1e-3],
  ["2.5D+2 - 1.d0", 249],
  ["5/3", 5 / 3],
  ["−2 – 1 ‐ 1 － 1", -5],
  ["2π × 3 ÷ 𝜋", 6],
  ["4×10⁻² + 3²", 9.04],
  ["1 ≤ 2 ≠ 3", 1],
  ["2 × 100", 200],
])("the formula %s is %d", (text, value) => expect(valueOf(text)).toBeCloseTo(value, 14));

test.each([
  ["1.5×10−3", /write 10\^-3/],
  ["10−3", /write 10\^-3/],
  ["2×103", /write 10\^3/],
  ["1½", /unexpected "½"/],
])("the formula %s could mean two things, and is refused", (text, message) =>
  expect(() => valueOf(text)).toThrow(message),
);

test("a constant d keeps its meaning beside a number, with a warning", async () => {
  expect(valueOf("2d-3 + 2d0", { d: 5, d0: 1 })).toBe(9);
  expect((await planOf(`${LINE}constants: { d: 5 }\nparameters: { tau: 2d-3 }`)).warnings).toEqual([
    expect.stringMatching(/^2d-3 is read as a multiple/),
  ]);
});

test.each(["−7.19e-4", "-7.19D-04", "–7.19 × 10⁻⁴", "-7.19… x 10^(-4)"])(
  "the claim %s is a decimal of three digits",
  (text) => {
    const { value, digits } = decimalIn(text);
    expect([value.toNumber(), digits]).toEqual([-7.19e-4, 3]);
  },
);

test.each([
  ["decimal commas", `${LINE}parameters: { tau: 0,5 }`, /decimals are written with a point/],
  ["a key twice", `${LINE}time: { end: 1, end: 2 }`, /:3:17: the key "end" is given twice/],
  ["a value within itself", `${LINE}initial: &a { ux: *a }`, /stands within the value that it names/],
  [
    "aliases that multiply",
    [...Array(9).keys()].map((n) => `a${n}: &a${n} [${Array(9).fill(n ? `*a${n - 1}` : 1)}]`).join("\n"),
    /alias/,
  ],
  ["too many bytes", `${LINE}#${"x".repeat(1 << 20)}`, /larger than 1 MiB/],
  ["too many values", `${LINE}a: [${"1,".repeat(60_000)}]`, /more than 100000 keys, values and signs/],
  ["deep brackets", `a: ${"[".repeat(5e5)}`, /nested more than 32 deep/],
  ["deep lists", "- ".repeat(1e5), /nested more than 32 deep/],
  ["deep blocks", [...Array(900).keys()].map((n) => `${" ".repeat(n)}a:`).join("\n"), /nested more than 32 deep/],
  ["a deep formula", `${LINE}initial: { ux: "${"(".repeat(1000)}0" }`, /nested more than 100 deep/],
  ["a long formula", `${LINE}initial: { ux: "${"x+".repeat(1e5)}0" }`, /at most 4000/],
  ["too high an order", `${LINE}options: { order: 1e6 }`, /order must be a whole number from 2 to/],
  ["too many cells", "model: juttner\ngrid: { x: { cells: 1e18 } }", /cells must be a whole number/],
  ["code for a formula", `${LINE}initial: { ux: "process.exit(1)" }`, /unknown function "process.exit"/],
  ["code for a constant", `${LINE}constants: { "a);throw 1;(": 1 }`, /cannot name a constant/],
  [
    "C in a map",
    'model: rarefied\ngrid: { x: { cells: 8 } }\nmap: { x: "xi */ system(0) /*" }',
    /expected a number or a name/,
  ],
  ["a tag that asks for code", `${LINE}initial: !!js/function "f"`, /tag/],
])("a case with %s is refused", async (_, contents, message) => {
  await expect(planOf(contents)).rejects.toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
});

test.each([
  ["modle: juttner", "modle", 'unknown key "modle"; did you mean "model"?'],
  ["time: { end: 1 }", "model", "model must be the name of a model"],
  ["model: juttner\ngrid: { x: { cels: 8 } }", "grid.x.cels", 'did you mean "cells"?'],
  [`${LINE}format: 2`, "format", "format must be 1 for this version of Kinegen, but is 2"],
  [`${LINE}time: 3`, "time", "time must be a mapping of keys to values, but is 3"],
  [`${LINE}time: { until: stedy }`, "time.until", 'until must be "steady", but is "stedy"'],
  [`${LINE}output: { vtk: no }`, "output.vtk", 'vtk must be true or false, but is "no"'],
  [`${LINE}initial: { file: 3 }`, "initial.file", "file must be the path of a table"],
  [`${LINE}boundaries: { x: { tpye: wall } }`, "boundaries.x.tpye", 'did you mean "type"?'],
  [`${LINE}boundaries: { x: { type: 3 } }`, "boundaries.x", "x must be a kind of boundary"],
  [`${LINE}boundaries: { x: { low: wall } }`, "boundaries.x.high", "high must be a kind of boundary"],
  [`${LINE}boundaries: { x: { low: wall, high: { type: wall, uy: } } }`, "boundaries.x.high.uy", "but is empty"],
])("the case %j is refused at %s", async (contents, path, message) => {
  await expect(planOf(contents)).rejects.toMatchObject({
    path: path.split("."),
    message: expect.stringContaining(message),
  });
});

test("a part of a case may have nothing in it", async () => {
  const empty = "format options constants parameters initial boundaries time output exact".replace(/(\w+) ?/g, "$1:\n");
  expect((await planOf(LINE + empty)).schedule).toEqual((await planOf(LINE)).schedule);
});

test("what is too large is refused before anything is derived", async () => {
  const [side, messages] = [{ cells: 1e5 }, []];
  const flow = { model: "juttner", options: { order: 10 }, grid: { x: side, y: side, z: side }, time: { steps: 1 } };
  await expect(runCase(flow, { out: newFolder(), notify: (text) => messages.push(text) })).rejects.toThrow(
    /the fields need at least [\d.]+ PB/,
  );
  expect(messages).toEqual([]);
  await expect(audit({ model: "graphene" }, { digits: 1e6 })).rejects.toThrow(/digits must be/);
  expect(() => quadrature({ weight: "hermite", points: 1e6 })).toThrow(/points must be/);
  if (existsSync("/dev/zero")) expect(() => readCase("/dev/zero")).toThrow(/not text/);
});

const SCRAPS = [
  "",
  "0",
  "-1",
  "1e999",
  ".nan",
  "null",
  "true",
  "[]",
  "{}",
  "[1, [2]]",
  "{ a: 1 }",
  ":",
  ",",
  '"',
  "\n",
  "\t",
  " ",
  "#",
  "&a",
  "*a",
  "!",
  "(",
  "x",
  "t",
  "π",
  "\ud800",
  "\0",
  "__proto__",
  "constructor",
  "wall",
];

/** A text with up to three of its words, numbers or signs replaced or cut off. */
const damaged = (texts) =>
  fc
    .tuple(
      fc.constantFrom(...texts),
      fc.array(fc.tuple(fc.nat(), fc.constantFrom(...SCRAPS, undefined)), { minLength: 1, maxLength: 3 }),
    )
    .map(([text, edits]) => {
      const parts = text.replace(/^#.*\n/gm, "").match(/[\w.]+|"[^"]*"|\{[^{}]*\}|[^\w. ]| +/g);
      for (const [at, scrap] of edits) parts.splice(at % parts.length, scrap === undefined ? Infinity : 1, scrap ?? "");
      return parts.join("");
    });

async function expectNoCrash(texts, attempt, numRuns) {
  let refusals = 0;
  const property = fc.asyncProperty(damaged(texts), (text) =>
    attempt(text).then(
      () => true,
      (error) => (error instanceof InputError ? Boolean(++refusals) : Promise.reject(error)),
    ),
  );
  await fc.assert(property, { ...SEEDED, numRuns });
  expect(refusals).toBeGreaterThan(numRuns / 4);
}

const RUNS = leading(1, [400, 10_000]).at(-1);

test("damaged cases give errors, never crashes", () =>
  expectNoCrash(
    EXAMPLES.map((name) => readFileSync(example(`${name}.yaml`), "utf8")),
    planOf,
    RUNS,
  ));

test("damaged tables do too", () =>
  expectNoCrash(
    ["x,density,ux\n0,1,0\n4,2,0.1\n8,1,0\n", 'Title\n"x";y;pressure\n0;0;1,5\n8;0;2\n0;8;3\n8;8;4\n'],
    (text) =>
      planOf(
        `model: juttner\ngrid: { x: { cells: 2 }, y: { cells: 2 } }\ninitial: { file: ${JSON.stringify(fileWith("a.csv", text))} }`,
      ),
    RUNS,
  ));

test.each(["yaml", "csv"])("damaged claims in %s do too", (ending) =>
  expectNoCrash(
    [ending === "csv" ? 'id,value\nc10,"0.5"\nc20,1/3\n' : readFileSync(example("claims/oettinger-2013.yaml"), "utf8")],
    async (text) => {
      for (const claim of readClaims(fileWith(`claims.${ending}`, text)))
        if (!decimalIn(claim.text))
          parseFormula(
            claim.text,
            { includes: (name) => !/^(sqrt|zeta|eta|gamma|log|ln|exp|polylog)$/.test(name), list: () => [] },
            true,
          );
    },
    RUNS / 4,
  ),
);
