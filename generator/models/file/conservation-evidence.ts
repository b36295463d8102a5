import type { Evidence } from "../../audit/evidence.js";

export function evidence(..._: unknown[]): Evidence {
  return { samples: [] };
}
