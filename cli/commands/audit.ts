import { audit } from "../../generator/audit.js";
import { readClaims } from "../../api/audit/claims-file.js";
import { checkFormat, formatAudit } from "../../api/audit/formats.js";
import { verdictOf } from "../../api/audit/view.js";
import { requestFrom, type RequestFlags } from "./request.js";

export interface AuditFlags extends RequestFlags {
  readonly digits?: number;
  readonly format: string;
  readonly against?: string;
}

export async function auditCommand(model: string, { digits, format, against, ...flags }: AuditFlags): Promise<void> {
  checkFormat(format);
  const report = await audit(requestFrom(model, flags), {
    digits,
    claims: against === undefined ? [] : readClaims(against),
  });
  process.stdout.write(await formatAudit(report, format));
  if (format !== "text") console.error(verdictOf(report));
  if (!report.passed) process.exitCode = 1;
}
