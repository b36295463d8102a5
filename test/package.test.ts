import { appendFileSync, cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../generator/installation.js";
import { createSolver, generate } from "../index.js";
import { mutate } from "./support/mutants.js";
import { kinegen, leading, newFolder, node, slowTest } from "./support/tools.js";

test.each(
  leading(1, [
    ["uehling-uhlenbeck --set statistics=bose", 10],
    ["relativistic-lattice --set eos=ideal", 13],
    ["graphene", 13],
    ["juttner --set axes=1 --set statistics=fermi --set mass=1 --set relaxation=etaOverS --varying etaOverS", 13],
    ["quantum-hermite --varying knudsen", 12],
    ["quantum-hermite --set axes=0 --set polylog=gauss-hermite --order 4", 9],
    ["semiclassical-bgk --set dimensions=2 --set statistics=fermi --set relaxation=knudsen", 13],
    ["semiclassical-bgk --set statistics=bose --set transport=tvd --set stepping=explicit", 13],
    ["uehling-uhlenbeck", 10],
    ["vielbein --set map=polar --set axes=1 --set forced=true --varying knudsen", 12],
    ["vielbein --set axes=2", 13],
    ["quantum-euler --set statistics=fermi --set axes=2", 12],
    [
      "quantum-euler --set flux=beam --set dimensions=2 --set statistics=bose --set transport=eno2 --set map=cylinder",
      10,
    ],
    ["relativistic-euler --set axes=2", 12],
    ["relativistic-euler --set flux=beam --set levelSet=true", 12],
    ["rarefied --set collision=shakhov --set forced=true", 13],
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
    ["relativistic-mhd", 12],
    ["relativistic-mhd --set flux=kinetic --set eos=ultrarelativistic", 12],
    ["relativistic-mixture --set axes=2 --set species=3", 12],
    ["ultrarelativistic", 12],
    ["ultrarelativistic --set interpolation=printed --set correction=antidiffusive --set reach=3", 10],
    ["ultrarelativistic --set axes=3", 12],
    ["ultrarelativistic-radial --set dimensions=3", 10],
  ]),
)(
  "the package of %s passes the strict type checker and its %i tests, and its README's program runs",
  (request, count) => {
    const words = request.split(" ");
    const cwd = newFolder();
    expect(kinegen(["generate", ...words, "--out", cwd]).status).toBe(0);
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

test("a package gives the numbers of the library, from its TypeScript and from its wasm", async () => {
  const [out, request] = [newFolder(), { model: "juttner", options: { axes: 1 } }];
  await generate(request, { out });
  const setup = { grid: { x: { from: 0, to: 1, cells: 9 } }, initial: { ux: (x) => 0.3 * x } };
  const own = await import(join(out, "dist", "solver.js"));
  const solvers = [
    await createSolver(request, setup, { backend: "wasm" }),
    own.createSolver(setup),
    own.createSolver(setup, own.wasmBackend(readFileSync(join(out, "kernels.wasm")))),
  ];
  const [library, ...others] = solvers.map((solver) => (solver.advance(5), [...solver.output("pressure")]));
  expect(library[0]).not.toBe(library[4]);
  expect(others).toEqual([library, library]);
});

test("generating again gives the same bytes, and never replaces an edit unasked", async () => {
  const [out, request] = [newFolder(), { model: "hermite-lattice" }];
  await generate(request, { out });
  await generate(request, { out });
  appendFileSync(join(out, "kernels.ts"), "// mine\n");
  await expect(generate(request, { out })).rejects.toThrow(/kernels.ts exists and differs/);
  await generate(request, { out, force: true });
  expect(readFileSync(join(out, "kernels.ts"), "utf8")).not.toContain("mine");
});

slowTest("a solver that fails its audit is written all the same, with exit status 1", () => {
  const words = ["generate", "relativistic-lattice", "--set", "latticeSpeed=0.3", "--out", newFolder()];
  expect(kinegen(words)).toMatchObject({
    status: 1,
    stderr: "",
    stdout: expect.stringMatching(/checks fail: solver\..*\nThe package is in/),
  });
});

let original;
async function latticePackage() {
  if (!original) await generate({ model: "hermite-lattice" }, { out: (original = newFolder()) });
  const out = newFolder();
  cpSync(original, out, { recursive: true });
  return out;
}

test.each(
  leading(2, [
    ["constants.ts", "0.4444444444444444", "0.44448888888888"],
    ["kernels.ts", "+ kept * f3", "- kept * f3"],
    ["kernels.c", "+ kept * f3", "- kept * f3"],
    ["kernels.c", "kept * f3", "kept f3"],
    ["solver.ts", '{ "kind": "ghosts" },', ""],
    ["dist/kernels.js", "+ kept * f3", "- kept * f3"],
  ]),
)("kinegen test notices an edit to %s", async (file, from, to) => {
  const out = await latticePackage();
  writeFileSync(join(out, file), readFileSync(join(out, file), "utf8").replace(from, to));
  expect(kinegen(["test", out]).status).toBe(1);
});

test("without a C compiler, kinegen test says what it leaves out", async () => {
  const out = await latticePackage();
  expect(kinegen(["test", out], { env: { CC: "no-such-compiler" } })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("kernels.c is not tested"),
  });
});

test("the generated tests catch a sample of mutants", async () => {
  const { "sign in a kernel": signs, ...constants } = (await mutate({ model: "hermite-lattice" }, 60)).whole;
  expect([signs.tried > 40, signs.survivors.length <= 1]).toEqual([true, true]);
  expect(Object.values(constants)).toEqual(Array(2).fill({ tried: 9, survivors: [] }));
});
