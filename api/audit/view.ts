/** An audit as its reports show it. Each format says how it sets text, code and mathematics. */
import type { Audit, Check, JudgedClaim } from "../../generator/audit/report.js";

export interface Typesetter {
  text(text: string): string;
  code(text: string): string;
  math(formula: string): string;
  equation(left: string, right: string): string;
}

export function verdictOf({ checks, claims }: Audit): string {
  const [failed, wrong] = [
    checks.filter(({ passed }) => !passed),
    claims.filter(({ verdict }) => verdict === "differs"),
  ];
  const named = (items: readonly { id: string }[]): string => items.map(({ id }) => id).join(", ");
  const parts = [
    failed.length === 0
      ? `All ${checks.length} checks pass.`
      : `${failed.length} of ${checks.length} checks fail: ${named(failed)}.`,
  ];
  if (claims.length > 0)
    parts.push(
      wrong.length === 0
        ? `All ${claims.length} claims agree.`
        : `${wrong.length} of ${claims.length} claims differ: ${named(wrong)}.`,
    );
  return parts.join(" ");
}

function limitOf({ tolerance, mustExceed }: Check): string {
  return `${mustExceed ? "above" : "at most"} ${numberText(tolerance)}`;
}

const numberText = (value: number | null): string =>
  value === null
    ? "not finite"
    : value !== 0 && value < 0.01
      ? value.toExponential(1).replace(".0e", "e")
      : String(value);

function witnessOf({ witness, note }: JudgedClaim): string {
  if (!witness) return "";
  const at = Object.entries(witness.at)
    .map(([name, value]) => `${name} = ${value}`)
    .join(", ");
  return `${at && `at ${at}: `}claimed ${witness.claimed}, true ${witness.actual}${note ? `; ${note}` : ""}`;
}

export function viewOf(audit: Audit, { text, code, math, equation }: Typesetter): object {
  const { model, options, version, facts, formulas, identities = [], checks, claims } = audit;
  const unchecked = facts.filter((fact) => fact.checks.length === 0).length;
  const optional = (value: string | undefined, set: (text: string) => string): string => (value ? set(value) : "");
  return {
    title: text(`Audit of ${model}`),
    request: text(
      `Kinegen ${version}, with ${
        Object.entries(options)
          .map(([name, value]) => `${name}=${value}`)
          .join(", ") || "no options"
      }`,
    ),
    verdict: text(
      `${verdictOf(audit)}${unchecked > 0 ? ` No check reads ${unchecked} of the ${facts.length} facts.` : ""}`,
    ),
    passed: audit.passed,
    facts: facts.map((fact) => ({
      id: code(fact.id),
      value: code(fact.value),
      form: optional(fact.closedForm === fact.value ? undefined : fact.closedForm, math),
      about: text(`${fact.meaning} (${fact.source})`),
      use: text(`kernels: ${fact.kernels.join(", ") || "none"}; checks: ${fact.checks.join(", ") || "none"}`),
      low: optional(fact.enclosure?.[0], code),
      high: optional(fact.enclosure?.[1], code),
    })),
    formulas: formulas.map(({ id, form, meaning, source, variables }) => ({
      id: code(id),
      form: math(form),
      about: text(`${meaning} (${source})`),
      use: text(`variables: ${variables.join(", ")}`),
    })),
    identities: identities.map(({ id, left, right, meaning, source }) => ({
      id: code(id),
      equation: equation(left, right),
      about: text(`${meaning} (${source})`),
    })),
    checks: checks.map((check) => ({
      id: code(check.id),
      passed: check.passed,
      statement: text(check.statement),
      result: text(`${numberText(check.residual)}, ${limitOf(check)}`),
    })),
    claims: claims.map((claim) => ({
      id: code(claim.id),
      agrees: claim.verdict === "agrees",
      claim: math(claim.claim),
      right: optional(claim.rightForm, math),
      witness: text(witnessOf(claim)),
    })),
  };
}
