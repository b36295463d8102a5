import { remember } from "../algebra/lists.js";
import type { Constant, Expr, Fact, Kernel } from "./expression.js";
import { childrenOf, valuesIn } from "./walk.js";

export interface UsedFact extends Fact {
  readonly kernels: readonly string[];
}

/** The listed facts and then all others that the kernels are built from, each with the kernels that use it. */
export function factsOf(kernels: readonly Kernel[], listed: readonly Constant[]): UsedFact[] {
  const facts = new Map<string, Fact & { kernels: string[] }>();
  const enter = (fact: Fact): { kernels: string[] } => {
    const entry = remember(facts, fact.id, () => ({ ...fact, kernels: [] }));
    if (!entry.value.eq(fact.value)) throw new Error(`two different facts have the id ${fact.id}`);
    return entry;
  };
  for (const { fact } of listed) if (fact) enter(fact);
  for (const { name, body } of kernels) {
    const nodes = new Set(valuesIn(body));
    for (const node of nodes) {
      for (const source of sourcesOf(node)) nodes.add(source);
      const users = node.kind === "constant" && node.fact ? enter(node.fact).kernels : [name];
      if (!users.includes(name)) users.push(name);
    }
  }
  return [...facts.values()];
}

function sourcesOf(node: Expr): readonly Expr[] {
  if (node.kind === "constant") return node.folded?.operands ?? node.madeFrom ?? [];
  if (node.kind === "returned") return [...node.call.inputs, node.call.routine.outputs[node.index]];
  return "table" in node ? [...node.table.entries, ...childrenOf(node)] : childrenOf(node);
}
