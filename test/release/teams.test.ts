import { expect, test } from "vitest";
import { runCase } from "../../index.js";
import { filesOf, FLOWS, wideFlow } from "../support/flows.js";
import { BACKENDS, leading, newFolder, run } from "../support/tools.js";

/** Each flow on one back end, and then on the others. */
const PAIRS = [0, 1, 2].flatMap((turn) => Object.keys(FLOWS).map((name, n) => [BACKENDS[(n + turn + 2) % 3], name]));

test.each(leading(Object.keys(FLOWS).length, PAIRS))(
  "%s: %s is the same, bit for bit, on 1 and 3 threads",
  async (backend, name) => {
    const [alone, team] = [await run(FLOWS[name], { backend }), await run(FLOWS[name], { backend, threads: 3 })];
    expect(team.summary).toMatchObject({ threads: 3, backend, steps: 9 });
    expect(filesOf(team)).toEqual(filesOf(alone));
  },
);

test("messages that are longer than a mailbox go in pieces", async () => {
  const wide = wideFlow(6);
  expect(filesOf(await run(wide, { threads: 2 }))).toEqual(filesOf(await run(wide)));
});

test.each(leading(3, Object.keys(FLOWS)))("%s resumes bit for bit, with another number of threads", async (name) => {
  const { out } = await run({ ...FLOWS[name], time: { ...FLOWS[name].time, steps: 5 } }, { threads: 2 });
  expect(filesOf(await run(FLOWS[name], { out, resume: true, threads: 3 }))).toEqual(filesOf(await run(FLOWS[name])));
});

test("every team names the same failure", async () => {
  const flow = {
    ...FLOWS["a periodic line"],
    parameters: { tau: "t > 0.1 and x > 0.7 ? -1 : 0.05" },
    output: { plots: false },
  };
  for (const threads of [1, 3]) {
    const { status, failure } = await runCase(flow, { out: newFolder(), threads });
    expect({ status, ...failure }).toMatchObject({ status: "failed", step: 5, cell: [16], field: "tau" });
  }
});
