/** The audit from end to end: derive, emit, and then check all of it by other routes. */
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { InputError } from "../runtime/errors.js";
import type { Subject } from "../runtime/testing/index.js";
import { wasmBackend } from "../runtime/wasm.js";
import { FACT_DIGITS } from "./algebra/long.js";
import { type Compilation, compile } from "./compile.js";
import { printC } from "./emit/c.js";
import { printTypeScript, type TypeScriptSource } from "./emit/typescript.js";
import { assembleWasm, printWasm } from "./emit/wasm.js";
import { packagePath, VERSION } from "./installation.js";
import { factsOf } from "./ir/facts.js";
import { type Order, resolveRequest, type SolverRequest } from "./request.js";
import { checkRoutines } from "./audit/approximations.js";
import { Auditor, type Pair } from "./audit/auditor.js";
import { decimalIn, isFraction, judge } from "./audit/claims.js";
import type { Evidence } from "./audit/evidence.js";
import { type Audit, AUDIT_FORMAT, type Claim } from "./audit/report.js";
import { checkRounding } from "./audit/rounding.js";
import { checkSharedFacts } from "./audit/shared-facts.js";
import { checkSolver, NO_EVIDENCE } from "./audit/solver-checks.js";
import { subjectOf } from "./audit/verdicts.js";
import { memoised } from "./algebra/lists.js";

export interface AuditOptions {
  /** Significant digits of the facts; 40 unless given. */
  readonly digits?: number;
  readonly claims?: readonly Claim[];
}

/** A tolerance of 10^-digits must still be a double. */
const MOST_DIGITS = 250;
/** A claim's last digit can only be judged with a few more behind it. */
const SPARE_DIGITS = 4;
const MOST_NAMED = 5;

/** Lists a solver's facts, checks them, and judges claims about them. */
export async function audit(request: SolverRequest, options: AuditOptions = {}): Promise<Audit> {
  const { digits = 40, claims = [] } = options;
  if (!Number.isInteger(digits) || digits < 1 || digits > MOST_DIGITS)
    throw new InputError(`digits must be a whole number from 1 to ${MOST_DIGITS}, not ${digits}`);
  const order = resolveRequest(request);
  const lengths = claims.map(({ id, text }) => {
    const length = decimalIn(text)?.digits ?? 0;
    if (length > MOST_DIGITS)
      throw new InputError(`the claim for ${JSON.stringify(id)} has more than ${MOST_DIGITS} digits`);
    return length + SPARE_DIGITS;
  });
  const needed = lengths.reduce((a, b) => Math.max(a, b), digits);
  if (needed <= FACT_DIGITS) return (await examine(order, await compile(order, true), options)).audit;

  // The generator's precision is fixed when it is loaded, so more digits need a thread of their own.
  if (typeof request.model !== "string" && "derive" in request.model)
    throw new InputError(`a model that is written in code can be audited to ${FACT_DIGITS} digits, not ${needed}`);
  const worker = new Worker(packagePath("dist", "generator", "longer-audit.js"), {
    workerData: { factDigits: needed, request, options },
    execArgv: [],
  });
  const [reply] = (await once(worker, "message")) as [Audit | string];
  if (typeof reply === "string") throw new InputError(reply);
  return reply;
}

/** It comes last. A number that no check has read may be anything, so an audit that leaves one out vouches for nothing. */
function checkCoverage(auditor: Auditor): void {
  const unread = auditor.ids().filter((id) => !auditor.readers.has(id));
  const more = unread.length > MOST_NAMED ? ` and ${unread.length - MOST_NAMED} more` : "";
  const missing = `; but none has read ${unread.slice(0, MOST_NAMED).join(", ")}${more}, which the model's evidence must check`;
  auditor.check(
    "facts.read",
    `every fact has been read by a check${unread.length > 0 ? missing : ""}`,
    0,
    () => unread.length,
  );
}

export interface Examination {
  readonly audit: Audit;
  readonly evidence: Evidence;
  /** The solver on the WebAssembly that was checked. */
  readonly subject: Subject;
  /** The code that was checked, as a package holds it. */
  readonly typescript: TypeScriptSource;
  readonly c: string;
  readonly wasm: Uint8Array;
}

export async function examine(
  order: Order,
  { derivation, kernels, unit, description }: Compilation,
  { digits = 40, claims = [] }: AuditOptions = {},
): Promise<Examination> {
  const facts = factsOf(kernels, derivation.facts);
  const auditor = new Auditor(facts);
  const evidence = (await order.model.evidence?.(order.options, auditor)) ?? NO_EVIDENCE;
  const judged = claims.map((claim) => judge(auditor, facts, claim));

  const wasm = await assembleWasm(printWasm(unit));
  const printed = memoised(() => ({ typescript: printTypeScript(unit), c: printC(unit) }));
  await checkSolver(auditor, evidence, description, wasm, async () => {
    checkClosedForms(auditor, facts);
    checkSharedFacts(auditor);
    await checkRoutines(auditor, unit);
    checkRounding(auditor, { typescript: printed().typescript.constants, c: printed().c, wasm });
  });
  checkCoverage(auditor);

  const { checks, readers, enclosures, formulaFacts, identities } = auditor;
  const report: Audit = {
    format: AUDIT_FORMAT,
    version: VERSION,
    model: order.model.name,
    options: order.options,
    digits,
    passed: checks.every(({ passed }) => passed) && judged.every(({ verdict }) => verdict === "agrees"),
    facts: facts.map(({ id, value, closedForm, meaning, source, kernels: users }) => ({
      id,
      value: value.toSignificantDigits(digits).toString(),
      closedForm,
      meaning,
      source,
      kernels: users,
      checks: [...(readers.get(id) ?? [])],
      enclosure: enclosures.get(id),
    })),
    formulas: Array.from(formulaFacts.values(), ({ id, form, points, meaning, source }) => ({
      id,
      form,
      variables: Object.keys(points[0]),
      meaning,
      source,
    })),
    ...(identities.length > 0 && { identities }),
    checks,
    claims: judged,
    pictures: evidence.pictures ?? [],
  };
  return { audit: report, evidence, subject: subjectOf(description, wasmBackend(wasm)), ...printed(), wasm };
}

/** A fraction is its own closed form, and says nothing of whether it is the right one. */
function checkClosedForms(auditor: Auditor, facts: ReturnType<typeof factsOf>): void {
  const closed = facts.filter(({ closedForm }) => closedForm && !isFraction(closedForm));
  if (closed.length === 0) return;
  auditor.equal("closed.forms", "each closed form has the value of its fact", () =>
    closed.map(({ id, closedForm = "" }): Pair => [auditor.value(id), auditor.evaluate(closedForm)]),
  );
}
