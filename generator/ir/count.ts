import type { Operator } from "./expression.js";
import { type Instruction, type Program, termsIn } from "./program.js";

/** Floating-point operations per cell. Work that is done once per sweep is left out. */
export interface OperationCount {
  readonly additions: number;
  readonly multiplications: number;
  readonly divisions: number;
  readonly roots: number;
  /** The sum of those four. */
  readonly arithmetic: number;
  /** Comparisons, selections, changes of sign and bit operations. */
  readonly other: number;
  /** The part of `arithmetic` that is inside iterations, which are counted for one round. */
  readonly perRound: number;
}

type Category = "additions" | "multiplications" | "divisions" | "roots";

const CATEGORIES: Readonly<Partial<Record<Operator, Category>>> = {
  add: "additions",
  sub: "additions",
  mul: "multiplications",
  div: "divisions",
  sqrt: "roots",
};

export function countOperations(program: Program): OperationCount {
  const count = { additions: 0, multiplications: 0, divisions: 0, roots: 0, arithmetic: 0, other: 0, perRound: 0 };

  const visit = (body: readonly Instruction[], times: number, perCell: boolean, iterated: boolean): void => {
    for (const instruction of body) {
      if (instruction.kind === "sweep") visit(instruction.body, times, true, iterated);
      else if (instruction.kind === "call") visit(instruction.procedure.body, times, perCell, iterated);
      else if (instruction.kind === "loop") {
        const exits = instruction.body.some(({ kind }) => kind === "exitWhen");
        visit(instruction.body, exits ? times : times * instruction.counter.count, perCell, iterated || exits);
      } else if (perCell) {
        for (const term of termsIn([instruction])) {
          if (term.kind !== "operation") continue;
          const category = CATEGORIES[term.operator];
          count[category ?? "other"] += times;
          if (category) count.arithmetic += times;
          if (category && iterated) count.perRound += times;
        }
      }
    }
  };

  visit(program.body, 1, false, false);
  return count;
}

export function describeCount(count: OperationCount): string {
  const { arithmetic, additions, multiplications, divisions, roots, other, perRound } = count;
  const kinds = `${additions} add, ${multiplications} mul, ${divisions} div, ${roots} sqrt; ${other} other`;
  return `${arithmetic} operations per cell (${kinds})${perRound > 0 ? `, ${perRound} of them iterated` : ""}`;
}
