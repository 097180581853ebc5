// Small caches and grouping, over plain Maps.

/** The entry for this key, made on first use. */
export function remember<K, V>(
  store: Pick<Map<K, V>, "has" | "get"> & { set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  if (!store.has(key)) store.set(key, make());
  return store.get(key) as V;
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) remember(groups, keyOf(item), () => []).push(item);
  return groups;
}

/** Like `remember`, but keeps only the entries used most recently, so that a long sweep does not fill the memory. */
export function recent<K, V>(store: Map<K, V>, key: K, most: number, make: () => V): V {
  const value = remember(store, key, make);
  store.delete(key);
  store.set(key, value);
  if (store.size > most) store.delete(store.keys().next().value ?? key);
  return value;
}
