/** An audit as plain data: what `--format json` prints and audit.json holds. Numbers with many digits are strings. */
import type { SolverDescription } from "../../runtime/description.js";
import type { Picture } from "./evidence.js";

export const AUDIT_FORMAT = 1;

export interface AuditedFact {
  readonly id: string;
  readonly value: string;
  readonly closedForm?: string;
  readonly meaning: string;
  readonly source: string;
  readonly kernels: readonly string[];
  /** The checks that read it. */
  readonly checks: readonly string[];
  /** For a node: two numbers between which its polynomial is proved to change sign. */
  readonly enclosure?: readonly [string, string];
}

/** A derived function of the model's variables. */
export interface AuditedFormula {
  readonly id: string;
  readonly form: string;
  readonly variables: readonly string[];
  readonly meaning: string;
  readonly source: string;
}

/** Two formulas in the matrices W1 to W4, which the check of the same id compares in exact arithmetic. */
export interface Identity {
  readonly id: string;
  readonly left: string;
  readonly right: string;
  readonly meaning: string;
  readonly source: string;
}

export interface Check {
  readonly id: string;
  readonly passed: boolean;
  /** null if it is not a finite number. */
  readonly residual: number | null;
  readonly tolerance: number;
  /** The residual must be above the tolerance, because the check is that something fails. */
  readonly mustExceed?: true;
  readonly statement: string;
}

/** What a user typed for a fact or a formula. */
export interface Claim {
  readonly id: string;
  readonly text: string;
  /** Where it was typed, for messages. */
  readonly place?: string;
}

export interface JudgedClaim {
  readonly id: string;
  readonly verdict: "agrees" | "differs";
  readonly claim: string;
  /** The rest is there for a claim that differs. */
  readonly rightForm?: string;
  readonly witness?: {
    readonly at: Readonly<Record<string, string>>;
    readonly claimed: string;
    readonly actual: string;
  };
  readonly note?: string;
}

export interface Audit {
  readonly format: typeof AUDIT_FORMAT;
  readonly version: string;
  readonly model: string;
  readonly options: SolverDescription["options"];
  readonly digits: number;
  /** Whether every check passed and every claim agrees. */
  readonly passed: boolean;
  readonly facts: readonly AuditedFact[];
  readonly formulas: readonly AuditedFormula[];
  /** In a model of matrices. */
  readonly identities?: readonly Identity[];
  readonly checks: readonly Check[];
  readonly claims: readonly JudgedClaim[];
  readonly pictures: readonly Picture[];
}
