import { join } from "node:path";
import { expect, test } from "vitest";
import { planCase } from "../../api/case/plan.js";
import { EXAMPLES, filesOf, reduced } from "../support/flows.js";
import { distance, largest, run } from "../support/tools.js";

const backend = "wasm";

test.each(EXAMPLES)(
  "%s runs at a reduced size, resumes bit for bit, and starts again from its final.csv",
  async (name) => {
    const flow = reduced(name, 6);
    const whole = await run(flow, { backend });
    const { options, signature } = planCase(flow).order;
    // Implicit sweeps depend on where the grid is cut.
    const threads = options.stepping === "implicit" && flow.model === "rarefied" ? 1 : 2;
    const { out } = await run(reduced(name, 3), { backend, threads });
    expect(filesOf(await run(flow, { out, backend, resume: true }))).toEqual(filesOf(whole));

    // Only spins are reduced to fewer momenta.
    for (const { name: gauge, limit } of (!signature.nodes && signature.gauges) || [])
      expect(whole.summary.gauges[gauge], gauge).toBeLessThan(limit);

    const fields = signature.inputs.filter((input) => !input.refusal && input.name in whole.final);
    // Particles have no such columns, and so few velocities do not hold the fitted state of spins.
    if (fields.length === 0 || (signature.nodes && signature.axes > 0)) return;
    const { final } = await run(
      { ...flow, options, map: undefined, initial: { file: join(out, "final.csv") }, time: { ...flow.time, steps: 0 } },
      { backend, threads },
    );
    for (const { name: field } of fields)
      expect(distance(final[field], whole.final[field]), field).toBeLessThan(
        1e-9 * Math.max(1, largest(whole.final[field])),
      );
  },
);
