import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { filesOf, FLOWS, reduced, wideFlow } from "../support/flows.js";
import { mpirun, onRanks } from "../support/mpi.js";
import {
  caseFile,
  isThere,
  kinegen,
  leading,
  newFolder,
  onPath,
  relativeDistance,
  run,
  slowTest,
  summaryIn,
  until,
} from "../support/tools.js";
import { readColumns } from "../../api/run/table.js";

const LINE = FLOWS["a periodic line"];
const WASM = ["--backend", "wasm"];
/** Every model, and each way of sharing that FLOWS lacks. */
const OTHERS = [
  "fermi-particles",
  "spin-relaxation",
  "channel-rarefied",
  "couette-transition",
  "rarefied-shock-on-cylinder",
  "kfvs-wedge",
  "grp-quadrants-1",
  "synge-jet",
  "kunik-implosion-2d",
  "kunik-shock-tube",
  "radial-wave",
  "mhd-blast",
  "mixture-bubble",
];

describe.runIf(isThere(onPath("mpirun") && onPath("mpicc")))("under mpirun", () => {
  test("a line on 2 ranks of 2 threads, resumed on 3 ranks, equals that of one process, and is reported once", async () => {
    const { out, stdout, stderr } = await onRanks(2, { ...LINE, time: { steps: 4 } }, [...WASM, "--threads", "2"]);
    expect([stdout.match(/steps to/g).length, stderr.match(/2 ranks of 2 threads/g).length]).toEqual([1, 1]);
    expect(summaryIn(out)).toMatchObject({ ranks: 2, threads: 2, steps: 4 });
    await onRanks(3, LINE, [...WASM, "--resume"], out);
    expect(filesOf({ out })).toEqual(filesOf(await run(LINE, { backend: "wasm" })));
  });

  test.each(leading(0, [...Object.entries(FLOWS), ...OTHERS.map((name) => [name, reduced(name, 9)])]))(
    "%s on 2 ranks, resumed on 2 ranks of 2 threads, equals one process bit for bit",
    async (_, flow) => {
      const { out } = await onRanks(2, { ...flow, time: { ...flow.time, steps: 4 } }, ["--threads", "1"]);
      expect(await onRanks(2, flow, ["--resume", "--threads", "2"], out)).toMatchObject({ status: 0 });
      expect(summaryIn(out)).toMatchObject({ ranks: 2, steps: 9, backend: "native" });
      expect(filesOf({ out })).toEqual(filesOf(await run(flow)));
    },
  );

  slowTest("messages that are longer than a mailbox go from rank to rank in pieces", async () => {
    const wide = wideFlow(12);
    expect(filesOf(await onRanks(2, wide, ["--threads", "2"]))).toEqual(filesOf(await run(wide)));
  });

  slowTest("implicit sweeps on 3 ranks settle where those of one process do", async () => {
    const settled = { ...reduced("rarefied-cylinder"), time: { until: "steady", tolerance: 1e-7 } };
    const [{ final }, { out }] = [await run(settled), await onRanks(3, settled)];
    expect(summaryIn(out)).toMatchObject({ status: "finished", ranks: 3 });
    for (const name of ["density", "temperature", "ux"])
      expect(relativeDistance(readColumns(join(out, "final.csv"))[name], final[name])).toBeLessThan(1e-7);
  });

  test("an unphysical state on the last rank ends the job with its cell", async () => {
    const flow = { ...LINE, parameters: { tau: "t > 0.1 and x > 0.7 ? -1 : 0.05" } };
    const { status, stderr, out } = await onRanks(2, flow, WASM);
    expect([status, stderr.match(/step 5 .*cell \(16\).*tau/g).length]).toEqual([1, 1]);
    expect(readColumns(join(out, "last-good.csv")).x).toHaveLength(23);
  });

  test("a rank that cannot read its case ends the job with its message", async () => {
    const words = (file) => ["run", file, ...WASM];
    const { status, stderr } = await mpirun([
      [1, words(caseFile(LINE))],
      [1, words("missing.yaml")],
    ]).ended;
    expect([status, stderr]).toEqual([
      2,
      expect.stringContaining("kinegen: rank 1: cannot read the case missing.yaml"),
    ]);
  });

  test.each(
    leading(1, [
      [
        "a rank without MPI's compiler",
        [
          [1, []],
          [1, [], ["MPICC=no-such-mpicc"]],
        ],
        /one of 2 ranks, but MPI cannot be loaded/,
      ],
      [
        "ranks with different cases",
        [
          [1, []],
          [1, ["--set", "parameters.tau=1"]],
        ],
        /the ranks differ in their cases/,
      ],
      ["too many ranks for the grid", [[3, ["--set", "grid.x.cells=8"]]], /grid.x: .* room for 2 of the 3 ranks/],
    ]),
  )("%s is refused once, and nothing runs", async (_, groups, message) => {
    const [file, cwd] = [caseFile(LINE), newFolder()];
    const { status, stderr } = await mpirun(
      groups.map(([ranks, words, env]) => [ranks, ["run", file, ...WASM, ...words], env]),
      { cwd },
    ).ended;
    expect([status, stderr.match(/^kinegen: .*/gm), readdirSync(cwd)]).toEqual([
      2,
      [expect.stringMatching(message)],
      [],
    ]);
  });

  test.each(leading(0, ["SIGUSR2", "SIGTERM"]))("%s to mpirun leaves a checkpoint", async (signal) => {
    const [flow, out] = [{ ...LINE, time: { steps: 1e9 } }, newFolder()];
    const job = mpirun([[2, ["run", caseFile(flow), "--out", out, ...WASM]]], {
      env: { OMPI_MCA_odls_base_sigkill_timeout: "5" },
    });
    await until(() => existsSync(join(out, "fields.pvd")));
    job.child.kill(signal);
    await job.ended;
    const { status, steps } = summaryIn(out);
    const longer = { ...LINE, time: { steps: steps + 5 } };
    expect([status, filesOf(await run(longer, { out, resume: true, backend: "wasm" }))]).toEqual([
      "stopped",
      filesOf(await run(longer, { backend: "wasm" })),
    ]);
  });

  slowTest("a process that another launcher has started does not run alone, unless told to", () => {
    const [words, env] = [
      ["run", caseFile(LINE), ...WASM],
      { PMI_SIZE: "4", OMPI_MCA_ess_singleton_isolated: "1", OMPI_MCA_btl: "self", OMPI_MCA_pml: "ob1" },
    ];
    expect(kinegen(words, { env })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/one of 4 ranks, but its MPI sees 1/),
    });
    expect(kinegen([...words, "--no-mpi"], { env }).status).toBe(0);
  });
});
