import { spawnSync } from "node:child_process";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { beforeAll, describe, expect, test } from "vitest";
import { audit, formatAudit, readClaims } from "../../index.js";
import { BROWSER, example, isThere, kinegen, newFile, onPath } from "../support/tools.js";

const PAPER = example("claims/oettinger-2013.yaml");
const differing = ({ claims }) => claims.filter(({ verdict }) => verdict === "differs").map(({ id }) => id);

test("kinegen audit finds the eight wrong formulas of the graphene paper, and no others", () => {
  const { status, stdout } = kinegen(["audit", "graphene", "--against", PAPER, "--format", "json"]);
  const report = JSON.parse(stdout);
  expect([status, report.claims.length, report.checks.every(({ passed }) => passed)]).toEqual([1, 29, true]);
  expect(differing(report).sort()).toEqual(["a02", "a12", "a20", "a21", "a22", "beta22", "fermiIntegral", "gammaF[2]"]);
  expect(report.claims.find(({ id }) => id === "beta22")).toMatchObject({
    rightForm: "-15*pi^4*zeta(3)",
    witness: { claimed: "-2111.2555466", actual: "-1756.36905462" },
  });

  const corrected = report.claims.map(({ id, claim, rightForm }) => [id, rightForm ?? claim]);
  const again = kinegen([
    "audit",
    "graphene",
    "--against",
    newFile("right.json", JSON.stringify(Object.fromEntries(corrected))),
  ]);
  expect(again).toMatchObject({ status: 0, stdout: expect.stringContaining("All 29 claims agree.") });
});

test("it finds the two of Mendoza's paper", async () => {
  expect(
    differing(
      await audit({ model: "relativistic-lattice" }, { claims: readClaims(example("claims/mendoza-2010.csv")) }),
    ),
  ).toEqual(["E", "F"]);
});

test("a decimal agrees if it is the true value rounded or cut, and a formula if it is exact", async () => {
  const cases = {
    "weight[1]": {
      agrees: ["0.111", ".11…", "1.1d-1", "1.11 x 10^-1", "1/9", "weight[0] / 4"],
      differs: ["0.112", "0.1110", "-0.111", "1/9 + 1e-25", "sqrt(-1)"],
    },
    "weight[2]": {
      agrees: ["0.027", "0.028", "2.7777777777777778e-2L", `0.02${"7".repeat(60)}`],
      differs: ["0.026", "0.029", "0.027777777777777776", `0.02${"7".repeat(60)}6`],
    },
    "equilibrium[0][1]": { agrees: ["−1.50", "–3/2", "-1", "-2"], differs: ["-1.49", "1.5"] },
    equilibrium: {
      agrees: ["1 + 3 cu + (3 cu)^2 / 2 - 1.5 uu"],
      differs: ["1 + 3 cu + 4.5 cu^2", "exp(3 cu - 1.5 uu)", "2.14"],
    },
  };
  const claims = Object.entries(cases).flatMap(([id, texts]) =>
    Object.entries(texts).flatMap(([verdict, list]) => list.map((text) => ({ id, text, verdict }))),
  );
  const judged = (await audit({ model: "hermite-lattice" }, { claims })).claims;
  expect(judged.map(({ id, claim, verdict }) => ({ id, text: claim, verdict }))).toEqual(claims);
  expect(judged.filter(({ note }) => note).map(({ claim }) => claim)).toContain("0.027777777777777776");
});

test.each([
  ["a.yaml", "format: 1\nweight:\n  - 0.4440\n  - min(1, 2)\n"],
  ["a.json", '{ "weight[0]": 0.4440, "weight[1]": "min(1, 2)" }'],
  ["a.csv", '\ufeffweight[0], 0.4440\r\n\r\nweight[1],"min(1, 2)"\r\n'],
  ["a.csv", "Table 2\nnote;ID;Value\nrest;weight[0];0,4440\n;;\nside;weight[1];min(1, 2)\n"],
  ["a.tsv", Buffer.from("\ufeffweight[0]\t0.4440\nweight[1]\tmin(1, 2)", "utf16le")],
])("%s keeps every typed digit (%#)", (name, contents) => {
  expect(readClaims(newFile(name, contents)).map(({ id, text }) => [id, text])).toEqual([
    ["weight[0]", "0.4440"],
    ["weight[1]", "min(1, 2)"],
  ]);
});

test.each([
  ["a.yaml", "weight[0]: 1\nwieght[1]: 1", /a.yaml:2: .*unknown fact "wieght\[1\]"; did you mean "weight\[1\]"/],
  ["a.yaml", "weight[0]: 4/(9", /a.yaml:1: the claim for "weight\[0\]": at character 5 .*expected "\)"/],
  ["a.yaml", "weight[0]: cu", /unknown name "cu"/],
  ["a.yaml", "weight[0]: zeta(1)", /zeta is not available at 1/],
  ["a.yaml", "weight[0]:", /a.yaml:1: .* is empty/],
  ["a.yaml", "# nothing", /holds no claims/],
  ["a.csv", "weight[0],0,444", /a.csv:1: the row has more than 2 cells/],
])("a wrong claims file exits with 2 and names the cause (%#)", (name, contents, message) => {
  expect(kinegen(["audit", "hermite-lattice", "--against", newFile(name, contents)])).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

test.each([
  ["--order", "1"],
  ["--digits", "0"],
  ["--format", "pdf"],
  ["--set", "integrals=quartic"],
])("an audit with %s %s is refused", (...words) => {
  expect(kinegen(["audit", "graphene", ...words])).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(words[1].split("=").at(-1)),
  });
});

describe("reports", () => {
  const pdflatex = onPath("pdflatex");
  const MARKUP = "<script>window.hit = 1</script> \\input{x} 50% & $a_b^c$ #1 ~ μ ☃";
  let report;
  beforeAll(async () => {
    const { facts, ...rest } = await audit({ model: "graphene" }, { claims: readClaims(PAPER) });
    report = { ...rest, facts: facts.with(0, { ...facts[0], meaning: MARKUP }) };
  });

  test.runIf(isThere(pdflatex))("the LaTeX compiles, with nothing running off the page", async () => {
    const others = await audit({ model: "juttner", options: { order: 2, dimensions: 2, mass: 1 } });
    for (const each of [report, others]) {
      const file = newFile("audit.tex", await formatAudit(each, "latex"));
      const { status, stdout } = spawnSync("pdflatex", ["-interaction=nonstopmode", "-no-shell-escape", file], {
        cwd: dirname(file),
        encoding: "utf8",
      });
      expect([status, stdout.match(/^(!|Overfull).*/gm)]).toEqual([0, null]);
    }
  });

  test.runIf(isThere(BROWSER))("the page stands alone, with typeset formulas, pictures and verdicts", async () => {
    const url = pathToFileURL(newFile("audit.html", await formatAudit(report, "html"))).href;
    const running = await chromium.launch({ executablePath: BROWSER });
    try {
      const [page, requests, errors] = [await running.newPage(), [], []];
      page.on("request", (request) => request.url().startsWith("data:") || requests.push(request.url()));
      page.on("console", (message) => errors.push(message.text()));
      await page.goto(url);
      expect(await page.locator("#verdict").innerText()).toContain("8 of 29 claims differ");
      expect(await page.locator("#claims tr.wrong .katex").count()).toBe(16);
      expect(await page.locator("#pictures svg").first().locator(".mark-symbol path").count()).toBe(18);
      expect(await page.locator("#pictures svg").nth(1).textContent()).toMatch(/truncated.*exact/);
      expect(await page.locator("#facts").innerText()).toContain(MARKUP);
      const state = () =>
        document.fonts.ready.then((fonts) => [
          [...fonts].some(({ family, status }) => family === "KaTeX_Math" && status === "loaded"),
          window.hit,
          document.body.scrollWidth <= innerWidth,
        ]);
      expect([await page.evaluate(state), requests, errors]).toEqual([[true, undefined, true], [url], []]);
    } finally {
      await running.close();
    }
  });
});
