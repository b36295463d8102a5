/** The kinetic flux between linear reconstructions, in Heun's two stages (Qamar and Warnecke 2005, Eqs. 45 to 51). */
import type { Cells } from "../../engines/conservation/cells.js";
import { laxFriedrichs } from "../../engines/conservation/fallback.js";
import { fluxField } from "../../engines/conservation/finite-volume.js";
import { limitedSlope } from "../../engines/conservation/staggered.js";
import { fluidStep } from "../../engines/conservation/stepping.js";
import { and, div, max, not, or, parameter, select } from "../../ir/build.js";
import { load, reduce } from "../../ir/control.js";
import type { Expr, Kernel } from "../../ir/expression.js";
import { vector } from "../../notation/graph.js";
import { widthAlong } from "../../numerics/geometry/mesh.js";
import { TIME } from "../../numerics/relativistic/gas.js";
import type { Stage } from "../../plan/stage.js";
import type { MhdOptions } from "./options.js";
import type { Plasma } from "./plasma.js";
import { meet } from "./splitting.js";
import { isStable } from "./stability.js";

interface Edge {
  readonly primitive: readonly Expr[];
  /** Whether the cell keeps its slopes, where that is in doubt. */
  readonly isSloped?: Expr;
}

/** The state at the high or the low end of the cell at an offset. */
function edgeOf(cells: Cells, { order, slopes }: MhdOptions, offset: number, sign: number): Edge {
  const [{ fluid }, { primitive }] = [cells, cells.at([offset])];
  if (order === 1) return { primitive };
  const line = [-1, 0, 1].map((shift) => cells.at([offset + shift])[slopes]);
  const slope = line[1].map((_, q) => limitedSlope(line.map((values) => values[q])));
  const [near, far] = [sign / 2, -sign / 2].map((x) => vector({ mean: line[1], x, slope })`mean[i] + x slope[i]`);
  if (slopes === "primitive") return { primitive: near };
  const found = fluid.recover(near, primitive);
  const isSloped = and(found.isSound, fluid.isAdmissible(far));
  return { primitive: found.primitive.map((value, q) => select(isSloped, value, primitive[q])), isSloped };
}

export function kineticStep(plasma: Plasma, cells: Cells, options: MhdOptions): Stage[] {
  const [left, right] = [edgeOf(cells, options, -1, 1), edgeOf(cells, options, 0, -1)];
  const chi = parameter("chi");
  const kinetic = meet(plasma, left.primitive, right.primitive, chi);
  const courant = div(parameter("dt"), widthAlong(0));
  const sides = [-1, 0].map((offset) => cells.at([offset]).primitive);
  const isKinetic = isStable(plasma.medium, sides, chi, courant);
  const [low, high] = [left, right].map(({ primitive }) => ({ primitive, conserved: plasma.flux(primitive, TIME) }));
  const central = laxFriedrichs(plasma, low, high, 0, plasma.fastest());
  const flux = kinetic.flux.map((part, q) => select(isKinetic, part, central[q]));
  // Threads share the faces between them. So a face only marks its repairs, after its flux, and cells count them.
  const marks = [isKinetic, or(kinetic.merges, not(isKinetic)), left.isSloped, right.isSloped].flatMap((isSound) =>
    isSound ? [select(isSound, 0, 1)] : [],
  );
  const mark = (n: number, face: number): Expr => load(fluxField(0), flux.length + n, [face]);
  const count: Kernel = {
    name: "countRepairs",
    purpose: "Counts the cells at whose faces the flux was mended.",
    body: [
      reduce("centralFlux", "sum", max(mark(0, 0), mark(0, 1))),
      reduce("freeFlight", "sum", max(mark(1, 0), mark(1, 1))),
      ...(left.isSloped ? [reduce("flattened", "sum", max(mark(2, 1), mark(3, 0)))] : []),
    ],
  };
  return fluidStep(cells, () => [...flux, ...marks], 2, false, count);
}
