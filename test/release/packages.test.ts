import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../generator/installation.js";
import { CATALOGUE } from "../../generator/models/catalogue.js";
import { modelFile } from "../support/model-files.js";
import { kinegen, leading, newFolder, node } from "../support/tools.js";

/** Requests, with the number of tests in their packages. These are small, and the others are left to `npm run validate`. */
const ONE_OF_EACH = [
  ["uehling-uhlenbeck --set statistics=bose", 10],
  ["relativistic-lattice --set eos=ideal", 13],
  ["graphene", 13],
  ["hermite-lattice", 13],
  ["juttner --set axes=1 --order 2 --set particles=free --set transport=upwind", 13],
  ["quantum-hermite --set axes=1 --order 4 --set statistics=boltzmann", 12],
  ["semiclassical-bgk --set transport=tvd --set stepping=explicit", 13],
  ["quantum-euler --set axes=1 --set transport=tvd2", 12],
  ["spin-boltzmann --set modes=6 --set angles=2 --set axes=0", 10],
  ["vielbein --set map=polar --set axes=1 --set forced=true --varying knudsen", 12],
  ["rarefied --set collision=shakhov --set forced=true", 13],
  ["relativistic-euler", 12],
  ["relativistic-mhd", 12],
  ["relativistic-mixture", 12],
  ["ultrarelativistic", 12],
  ["ultrarelativistic-radial --set dimensions=3", 10],
];
const FILES = [
  ["marle.model.yaml", 11],
  ["shallow-water.model.yaml", 10],
];
const OTHERS = [
  ["expanding.model.yaml --set axes=0 --set radial=8 --set directions=8", 9],
  ["dirac-fluid.model.yaml --set halfRange=x --varying drive", 10],
  ["juttner --set axes=1 --set statistics=fermi --set mass=1 --set relaxation=etaOverS --varying etaOverS", 13],
  ["quantum-hermite --varying knudsen", 12],
  ["quantum-hermite --set axes=0 --set polylog=gauss-hermite --order 4", 9],
  ["semiclassical-bgk --set dimensions=2 --set statistics=fermi --set relaxation=knudsen", 13],
  ["semiclassical-bgk --set statistics=bose --set transport=tvd --set stepping=explicit", 13],
  ["uehling-uhlenbeck", 10],
  ["vielbein --set axes=2", 13],
  ["quantum-euler --set statistics=fermi --set axes=2", 12],
  [
    "quantum-euler --set flux=beam --set dimensions=2 --set statistics=bose --set transport=eno2 --set map=cylinder",
    10,
  ],
  ["relativistic-euler --set axes=2", 12],
  ["relativistic-euler --set flux=beam --set levelSet=true", 12],
  [
    "rarefied --set collision=morse-holway --set levels=3 --set points=8 --set map=cylinder --set stepping=implicit",
    11,
  ],
  ["uehling-uhlenbeck --set statistics=fermi --set smoothing=tents --set outside=counted", 10],
  ["spin-boltzmann --set modes=8 --set angles=4 --varying fieldY", 11],
  ["spin-boltzmann --set modes=12 --set angles=4 --set axes=0", 10],
  ["relativistic-euler --set flux=grp --set axes=2", 12],
  ["relativistic-euler --set flux=simplified-bgk --set axes=2", 12],
  ["relativistic-euler --set flux=bgk", 12],
  ["relativistic-mhd --set flux=kinetic --set eos=ultrarelativistic", 12],
  ["relativistic-mixture --set axes=2 --set species=3", 12],
  ["ultrarelativistic --set interpolation=printed --set correction=antidiffusive --set reach=3", 10],
  ["ultrarelativistic --set axes=3", 12],
];

test("every model of the catalogue is among the packages that are always generated", () => {
  expect(ONE_OF_EACH.map(([request]) => request.split(" ")[0]).sort()).toEqual(
    CATALOGUE.map(({ name }) => name).sort(),
  );
});

test.each(leading(ONE_OF_EACH.length + FILES.length, [...ONE_OF_EACH, ...FILES, ...OTHERS]))(
  "the package of %s passes its audit, the strict type checker and its %i tests, and its README's program runs",
  (request, count) => {
    const words = request.split(" ").map((word) => word.replace(/(.*)\.model\.yaml/, (_, name) => modelFile(name)));
    const cwd = newFolder();
    expect(kinegen(["generate", ...words, "--out", cwd]).status).toBe(0);
    expect(JSON.parse(readFileSync(join(cwd, "audit.json"), "utf8")).passed).toBe(true);
    const checked = node(
      [packagePath("node_modules", "typescript", "bin", "tsc"), "--noEmit", "--noUnusedLocals", "--noUnusedParameters"],
      { cwd },
    );
    expect([checked.stdout, checked.status]).toEqual(["", 0]);
    const files = readdirSync(cwd, { recursive: true });
    expect(kinegen(["test", cwd], { env: { NO_COLOR: "1" } })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`${count} passed (${count})`),
    });
    expect(readdirSync(cwd, { recursive: true })).toEqual(files);
    writeFileSync(join(cwd, "program.js"), /```js\n(.*?)```/s.exec(readFileSync(join(cwd, "README.md"), "utf8"))[1]);
    expect(node(["program.js"], { cwd })).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^\d[\d.]* Float64Array\(\d+\) \[\s+\d/),
    });
  },
);
