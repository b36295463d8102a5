/** The points at which a case follows its outputs. */
import type { Signature } from "../../runtime/description.js";
import { checkNames, InputError } from "../../runtime/errors.js";
import type { Places } from "../../runtime/probes.js";
import type { Problem } from "../../runtime/setup.js";
import { AXIS_NAMES } from "../../runtime/slab.js";
import { Section } from "./section.js";

const MOST_PROBES = 1000;

/** One that leaves a coordinate out lies in the middle of that axis. */
export function placesOf(section: Section, { axes }: Problem, { mapped, lengthUnit }: Signature): Places {
  const count = Object.keys(section.entries).length;
  if (count > 0 && axes.length === 0)
    throw new InputError("without a grid, history.csv has the outputs; leave the probes out", section.path);
  if (count > MOST_PROBES) throw new InputError(`a case may have at most ${MOST_PROBES} probes`, section.path);
  return section.map((name) => {
    const probe = section.section(name);
    if (!/^[A-Za-z]\w{0,63}$/.test(name))
      throw new InputError(
        `${JSON.stringify(name)} cannot name a probe: use up to 64 letters, digits and _`,
        probe.path,
      );
    checkNames("axis", probe.entries, AXIS_NAMES.slice(0, axes.length), probe.path);
    return axes.map(({ from, to }, n) => {
      const [axis, value] = [AXIS_NAMES[n], probe.number(AXIS_NAMES[n], lengthUnit)];
      if (mapped) return value ?? probe.refuse(axis, "given on a curved grid");
      return value === undefined
        ? (from + to) / 2
        : value >= from && value <= to
          ? value
          : probe.refuse(axis, `on the grid, from ${from} to ${to}`);
    });
  });
}
