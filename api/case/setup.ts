/** Turns the formulas of a case into functions. Each thread does this for itself, since functions cannot be sent. */
import { COORDINATES } from "../../generator/algebra/formula-double.js";
import { isFreeName } from "../../generator/algebra/formula.js";
import { isMapping } from "../../generator/text/forms.js";
import type { Signature } from "../../runtime/description.js";
import { InputError } from "../../runtime/errors.js";
import type { Profiles } from "../../runtime/inputs.js";
import { type Boundaries, type Boundary, checkGrid, type Setup } from "../../runtime/setup.js";
import { type Mask, profileOf } from "../table/image.js";
import { profilesOf } from "../table/profiles.js";
import type { Table } from "../table/table.js";
import type { Case } from "./case.js";
import { Section } from "./section.js";

const MOST_CONSTANTS = 1000;

/** The top of a checked case, with its constants worked out. Each may use those before it. */
export function openCase(data: Partial<Case>): Section {
  const constants: Record<string, number> = {};
  const top = new Section(data, [], constants);
  const section = top.section("constants");
  if (Object.keys(section.entries).length > MOST_CONSTANTS)
    throw new InputError(`a case may have at most ${MOST_CONSTANTS} constants`, ["constants"]);
  section.map((name) => {
    if (!isFreeName(name) || COORDINATES.includes(name)) {
      throw new InputError(
        `${JSON.stringify(name)} cannot name a constant: use letters and digits, and no name that formulas already have`,
        ["constants", name],
      );
    }
    constants[name] = section.number(name) as number;
  });
  return top;
}

/**
 * @param units The solver's signature, if it has physical units, a grid of velocities or numbered names.
 * @param table What `initial.file` holds, once it has been read.
 */
export function setupOf(
  top: Section,
  units?: Pick<Signature, "lengthUnit" | "inputs" | "parameters" | "nodes">,
  table?: Table,
): Setup {
  const length = units?.lengthUnit;
  const unitOf = (name: string): string | undefined =>
    length && ([...units.inputs, ...units.parameters].find((input) => input.name === name)?.unit ?? "1");
  const grid = top.section("grid");
  const boundaries = top.section("boundaries");
  const time = top.section("time");
  // A coordinate that the grid lacks is nearly always a slip, so formulas do not know it.
  const variables = [...Object.keys(grid.entries), "t"];
  const inState = [...variables, ...(units?.nodes ? ["vx", "vy"] : [])];
  const profiles = (section: Section, known: readonly string[]): Profiles =>
    section.map((name) => section.profile(name, known, unitOf(name)));

  const side = (parent: Section, key: string): Boundary => {
    const value = parent.entries[key];
    if (typeof value === "string") return value;
    const section = parent.section(key).withComponents(units?.inputs);
    return {
      ...section.map((name) => (name === "type" ? "" : section.profile(name, inState, unitOf(name)))),
      type: section.entries.type as string,
    };
  };
  const bothSides = (axis: string): Boundaries => {
    const value = boundaries.entries[axis];
    if (!isMapping(value) || "type" in value) return side(boundaries, axis);
    const ends = boundaries.section(axis);
    return { low: side(ends, "low"), high: side(ends, "high") };
  };

  return {
    grid: grid.map((name) => {
      const axis = grid.section(name);
      return {
        from: axis.number("from", length),
        to: axis.number("to", length),
        cells: axis.whole("cells", 1) as number,
      };
    }),
    parameters: profiles(top.section("parameters").withComponents(units?.parameters), variables),
    initial: {
      ...(table && profilesOf(table)),
      ...profiles(top.section("initial").without("file").withComponents(units?.inputs), inState),
    },
    boundaries: boundaries.map(bothSides),
    time: { start: time.number("start", length), cfl: time.number("cfl"), dt: stepOf(time, length) },
  };
}

function stepOf(time: Section, unit: string | undefined): NonNullable<Setup["time"]>["dt"] {
  const profile = time.entries.dt === undefined ? undefined : time.profile("dt", ["t"], unit);
  return typeof profile === "function" ? (t) => profile(0, 0, 0, t) : time.number("dt", unit);
}

/** The setup with a picture's obstacles, which lie on the grid of this solver. */
export function withMask(setup: Setup, mask: Mask | undefined, signature: Signature): Setup {
  return mask
    ? { ...setup, initial: { ...setup.initial, obstacle: profileOf(mask, checkGrid(signature, setup.grid ?? {})) } }
    : setup;
}
