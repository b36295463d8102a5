/**
 * Cuts long bodies into procedures. V8 never optimises a function of more than 61,440 bytes of bytecode, and a C
 * compiler's time grows faster than a function's length.
 */
import { remember } from "../algebra/lists.js";
import { type Instruction, instructionsIn, type Program, termsIn } from "./program.js";

/** Roughly proportional to bytecode: an address costs about as much as three operands. */
const weightOf = (item: object): number => ("access" in item ? 4 : 1);

const sizes = new WeakMap<Instruction, number>();

function sizeOf(body: readonly Instruction[]): number {
  const own = (instruction: Instruction): number =>
    "body" in instruction
      ? 1 + sizeOf(instruction.body)
      : termsIn([instruction]).reduce((size, term) => size + weightOf(term), weightOf(instruction));
  return body.reduce((size, instruction) => size + remember(sizes, instruction, () => own(instruction)), 0);
}

export function split(program: Program, budget: number): Program {
  let parts = 0;
  const callees = new Map<object, Instruction>();

  const shorten = (body: readonly Instruction[]): Instruction[] => {
    const inner = body.map((instruction): Instruction => {
      if ("body" in instruction) return { ...instruction, body: shorten(instruction.body) };
      if (instruction.kind !== "call") return instruction;
      const { procedure } = instruction;
      return remember(callees, procedure, () => ({
        kind: "call",
        procedure: { ...procedure, body: shorten(procedure.body) },
      }));
    });
    if (sizeOf(inner) <= budget) return inner;

    const result: Instruction[] = [];
    let [chunk, size]: [Instruction[], number] = [[], 0];
    const flush = (): void => {
      const name = `${program.name}_part${parts + 1}`;
      if (chunk.length > 0)
        result.push({ kind: "call", procedure: { name, purpose: `Part ${++parts} of ${program.name}.`, body: chunk } });
      [chunk, size] = [[], 0];
    };
    for (const instruction of inner) {
      const stays =
        instruction.kind === "exitWhen" || instructionsIn([instruction]).some(({ kind }) => kind === "sweep");
      const own = sizeOf([instruction]);
      if (stays || size + own > budget) flush();
      (stays ? result : chunk).push(instruction);
      if (!stays) size += own;
    }
    flush();
    return result;
  };

  return { ...program, body: shorten(program.body) };
}
