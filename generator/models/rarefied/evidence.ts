export function evidence(..._: unknown[]) {
  return { samples: [] };
}
