import { expect } from "vitest";
import { withDigits } from "../../generator/algebra/long.js";
import { audit } from "../../index.js";

const Long = withDigits(120);

/** The audit passes, which takes a check of every fact, and the enclosures of the nodes are tight. */
export async function expectSoundAudit(model, options) {
  const { checks, facts, passed } = await audit({ model, options });
  expect([...checks.filter((check) => !check.passed), ...facts.filter((fact) => fact.checks.length === 0)]).toEqual([]);
  expect(passed).toBe(true);
  for (const { value, enclosure } of facts.filter(({ id }) => /^(radial\.node|direction\[\d+\]\.x)/.test(id))) {
    expect(
      enclosure.map((end) =>
        new Long(end)
          .minus(value)
          .div(Number(value) || 1)
          .abs()
          .lt(2e-39),
      ),
    ).toEqual([true, true]);
  }
}
