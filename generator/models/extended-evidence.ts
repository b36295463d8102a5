/** The evidence of a model whose equation a case has added to. */
import { divergenceTerms } from "../algebra/formula-trees.js";
import { Auditor } from "../audit/auditor.js";
import type { Evidence, Sample } from "../audit/evidence.js";
import { NO_EVIDENCE } from "../audit/solver-checks.js";
import { type Additions, bareSystem } from "../engines/additions.js";
import { Symmetry } from "../engines/kinetic/symmetry.js";
import { RuleChecks } from "./file/node-checks.js";
import type { Model } from "./model.js";
import type { Options } from "./options.js";

export async function evidenceWith(
  plain: Model,
  inner: Model,
  additions: Additions,
  options: Options,
  auditor: Auditor,
): Promise<Evidence> {
  const evidence = (await plain.evidence?.(options, auditor)) ?? NO_EVIDENCE;
  const { force, f } = additions;
  // A file's own evidence checks the matrices of any force.
  const nodes = force && !plain.digest ? (await inner.derive(options)).phaseSpace?.().nodes : undefined;
  nodes?.coordinates.forEach((coordinate, n) =>
    new RuleChecks(auditor, coordinate).checkDrift([coordinate.points, nodes.countsOf(n)]),
  );
  if (!force && !f) return evidence;

  const keepsParticles = !force || new Symmetry(bareSystem(additions)).vanishes(divergenceTerms(force));
  const kept = inner
    .signature(options)
    .totals.flatMap(({ name }) => (keepsParticles && ["particles", "mass"].includes(name) ? name : []));
  // A lattice starts half a step into its force.
  const isMoved = Boolean(f) || (!nodes && !plain.digest);
  const samples = evidence.samples.map((sample): Sample => ({
    ...sample,
    ...(isMoved && { outputs: {}, populations: undefined, moments: undefined }),
    conservesOnly: kept.filter((name) => sample.conservesOnly?.includes(name) ?? true),
  }));
  return { ...evidence, samples };
}
