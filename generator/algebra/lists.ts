/** 0, 1, ..., count - 1. */
export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

/** The value under `key`, made and stored on first use. */
export function remember<K, V>(
  store: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  let value = store.get(key);
  if (value === undefined) {
    value = make();
    store.set(key, value);
  }
  return value;
}

/** Makes a function of a few small keys compute each answer once. */
export function memoised<A extends readonly (number | string)[], V>(compute: (...keys: A) => V): (...keys: A) => V {
  const answers = new Map<string, V>();
  return (...keys) => remember(answers, keys.join(), () => compute(...keys));
}

/** The items under their keys, in the order in which both first appear. */
export function groupBy<T, K>(items: readonly T[], keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) remember(groups, keyOf(item), () => []).push(item);
  return groups;
}
