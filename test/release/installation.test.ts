/** Kinegen as users get it: installed in an empty folder, far from this checkout. */
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { packagePath } from "../../generator/installation.js";
import { newFolder, summaryIn } from "../support/tools.js";

/** Without what npm and Vitest have set for this run, such as a path that leads into the checkout. */
const ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package|lifecycle|config_local)|VITEST|NODE_ENV|INIT_CWD|CC$)/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(":")
    .filter((folder) => !folder.includes("node_modules"))
    .join(":"),
  NO_COLOR: "1",
};
const output = (cwd, command, ...words) =>
  execFileSync(command, words, { cwd, env: ENV, encoding: "utf8", stdio: "pipe" });

/** A repository of the files that are in this one now, committed or not. */
function repository() {
  const folder = newFolder();
  const names = output(packagePath(), "git", "ls-files", "--cached", "--others", "--exclude-standard")
    .trim()
    .split("\n");
  for (const name of names.filter((file) => existsSync(packagePath(file))))
    cpSync(packagePath(name), join(folder, name));
  output(folder, "git", "init", "--quiet");
  output(folder, "git", "add", ".");
  output(
    folder,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.org",
    "commit",
    "--quiet",
    "--message",
    "all",
  );
  return folder;
}

/** A path with all of this machine's commands but its compilers. */
function barePath() {
  const folder = newFolder();
  const bins = ENV.PATH.split(":").filter(existsSync);
  const [names, find] = [
    bins.flatMap((bin) => readdirSync(bin)),
    (name) => bins.map((bin) => join(bin, name)).find(existsSync),
  ];
  for (const name of new Set(names))
    if (!/(^|-)(cc|c\+\+|c[89]9|gcc|g\+\+|clang|make|cmake)\b/.test(name) && find(name))
      symlinkSync(find(name), join(folder, name));
  return folder;
}

const SOURCES = {
  "npm pack": () => {
    const folder = newFolder();
    return join(
      folder,
      output(packagePath(), "npm", "pack", "--silent", "--pack-destination", folder).trim().split("\n").at(-1),
    );
  },
  "a git URL": () => `git+file://${repository()}`,
};

describe.each(Object.keys(SOURCES))("installed from %s, without a compiler", (source) => {
  const [cwd, bare] = [join(newFolder(), "my project"), barePath()];
  const attempt = (PATH, ...words) =>
    spawnSync(words[0], words.slice(1), {
      cwd,
      env: { ...ENV, PATH, KINEGEN_CACHE: join(cwd, "cache") },
      encoding: "utf8",
    });
  beforeAll(() => {
    mkdirSync(cwd);
    writeFileSync(join(cwd, "package.json"), "{}");
    expect(
      attempt(bare, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", SOURCES[source]()),
    ).toMatchObject({ status: 0 });
  });

  test.each([
    ["wasm", bare],
    ["native", ENV.PATH],
  ])("it runs on %s, audits, generates and tests", (backend, PATH) => {
    const kinegen = (...words) => {
      const result = attempt(PATH, "npx", "--no", "kinegen", ...words);
      expect(result).toMatchObject({ status: 0 });
      return result;
    };
    kinegen("init", "qgp-shock-tube");
    kinegen("run", "qgp-shock-tube.yaml", "--out", backend, "--set", "grid.x.cells=100");
    expect([summaryIn(join(cwd, backend)).backend, existsSync(join(cwd, backend, "profiles.png"))]).toEqual([
      backend,
      true,
    ]);
    expect(kinegen("audit", "graphene", "--format", "html").stdout).toContain("katex");
    kinegen("generate", "hermite-lattice", "--out", "solver");
    const { stdout, stderr } = kinegen("test", "solver");
    expect([/Tests +\d+ passed/.test(stdout), stderr.includes("kernels.c is not tested")]).toEqual([
      true,
      backend === "wasm",
    ]);
  });

  test("its library and its schema can be imported", () => {
    const program =
      'import("kinegen").then(({ models }) => console.log(models.length, require("kinegen/case.schema.json").title))';
    expect(attempt(bare, "node", "-e", program).stdout).toBe("16 A Kinegen case\n");
  });
});
