import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { build, preview } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { generate } from "../../index.js";
import { BROWSER, isThere, newFolder, node } from "../support/tools.js";

/** The profile is a polynomial, since engines may round a sine differently. */
const program = (solver) => `import { createSolver } from "./solver/${solver}";
const solver = createSolver({
  grid: { x: { from: -1, to: 1, cells: 50 } },
  parameters: { tau: 0.02 },
  initial: { pressure: (x) => (x < 0 ? 1 : 0.1), density: (x) => 1 + x * x },
  boundaries: { x: "outflow" },
});
solver.advanceTo(0.4);
console.log(JSON.stringify([...solver.output("ux")]));`;

test.runIf(isThere(BROWSER))(
  "a generated solver, bundled by Vite, gives in Chromium the doubles that it gives in Node",
  async () => {
    const root = newFolder();
    await generate({ model: "juttner", options: { order: 3, axes: 1 } }, { out: join(root, "solver") });
    writeFileSync(join(root, "main.mjs"), program("dist/solver.js"));
    writeFileSync(join(root, "main.ts"), program("solver.ts"));
    writeFileSync(
      join(root, "index.html"),
      '<link rel="icon" href="data:,"><script type="module" src="./main.ts"></script>',
    );
    await build({ root, configFile: false, logLevel: "warn" });
    const server = await preview({ root, configFile: false, preview: { host: "127.0.0.1", port: 0 } });
    onTestFinished(() => server.close());
    const browser = await chromium.launch({ executablePath: BROWSER });
    onTestFinished(() => browser.close());

    const page = await browser.newPage();
    const [message] = await Promise.all([page.waitForEvent("console"), page.goto(server.resolvedUrls.local[0])]);
    const inNode = JSON.parse(node(["main.mjs"], { cwd: root }).stdout);
    expect(Math.max(...inNode)).toBeGreaterThan(0.3);
    expect(JSON.parse(message.text())).toEqual(inNode);
  },
);
