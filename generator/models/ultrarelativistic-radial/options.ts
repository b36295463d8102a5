import type { Option } from "../options.js";

export type RadialOptions = { readonly dimensions: number };

export const SOURCE = "Kunik, Kolb, Mueller and Thein 2024";

export const OPTIONS: readonly Option<RadialOptions>[] = [
  { name: "dimensions", meaning: "of space: 2 around an axis, and 3 around a point", default: 2, values: [2, 3] },
];
